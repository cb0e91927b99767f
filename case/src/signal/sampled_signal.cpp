#include <kerf/case/signal.hpp>

#include "signal/knots.hpp"
#include "storage/digest.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace kerf {
namespace {

void check_signal_samples(const std::vector<double>& times, const std::vector<double>& values) {
  if (times.size() != values.size()) {
    throw InputError(fmt::format("there are {} times and {} values", times.size(), values.size()));
  }
  if (times.size() < 2 || times.size() > max_signal_samples) {
    throw InputError(fmt::format("a signal needs from 2 to {} samples, and this has {}",
                                 max_signal_samples, times.size()));
  }
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (!std::isfinite(times[k]) || !std::isfinite(values[k])) {
      throw InputError(fmt::format("sample {} is NaN or infinite: {} at the time {}", k + 1,
                                   values[k], times[k]));
    }
    if (k > 0 && times[k] <= times[k - 1]) {
      throw InputError(fmt::format("the times must rise, but {} of sample {} follows {}", times[k],
                                   k + 1, times[k - 1]));
    }
  }
}

} // namespace

/// Between two knots, the quintic that has their values and derivatives.
struct SampledSignal::Curve {
  std::vector<double> times;
  std::vector<SignalKnot> knots;
  double rate = 0; ///< One over the mean step.
  /// The record is cut into slots of one mean step. For each, the knots in the slots before it.
  std::vector<std::uint32_t> knots_before;
  double peak = 0;     ///< An upper bound.
  double steepest = 0; ///< Likewise, of the slope.
  double sound_starts = std::numeric_limits<double>::infinity();
  double sound_ends = -std::numeric_limits<double>::infinity();
  std::uint64_t digest = 0;

  [[nodiscard]] std::size_t slot_of(double time) const {
    return std::min(static_cast<std::size_t>((time - times.front()) * rate), times.size() - 1);
  }

  [[nodiscard]] std::size_t piece_at(double time) const {
    const std::size_t slot = slot_of(time);
    const auto next = std::upper_bound(times.begin() + knots_before[slot],
                                       times.begin() + knots_before[slot + 1], time);
    return std::min(static_cast<std::size_t>(next - times.begin()), times.size() - 1) - 1;
  }

  /// In Bernstein's basis, so that they bound the piece.
  [[nodiscard]] std::array<double, 6> coefficients(std::size_t piece) const {
    const double length = (times[piece + 1] - times[piece]) * rate;
    const double along = length * 0.2;
    const double bend = length * length * 0.05;
    const SignalKnot& a = knots[piece];
    const SignalKnot& b = knots[piece + 1];
    return {a.value,
            a.value + along * a.slope,
            a.value + 2 * along * a.slope + bend * a.curvature,
            b.value - 2 * along * b.slope + bend * b.curvature,
            b.value - along * b.slope,
            b.value};
  }

  void fill_slots() {
    knots_before.assign(times.size() + 1, 0);
    for (const double time : times) {
      ++knots_before[slot_of(time) + 1];
    }
    std::partial_sum(knots_before.begin(), knots_before.end(), knots_before.begin());
  }

  void find_steepest() {
    for (std::size_t piece = 0; piece + 1 < times.size(); ++piece) {
      const std::array<double, 6> c = coefficients(piece);
      for (std::size_t k = 0; k + 1 < c.size(); ++k) {
        steepest =
            std::max(steepest, 5 * std::abs(c[k + 1] - c[k]) / (times[piece + 1] - times[piece]));
      }
    }
  }

  void find_sound() {
    constexpr double largest = 1e300; // leaves room for the sums of an evaluation
    for (std::size_t piece = 0; piece + 1 < times.size(); ++piece) {
      for (const double coefficient : coefficients(piece)) {
        if (!(std::abs(coefficient) < largest)) {
          throw InputError(fmt::format("the values near the time {} are too large, or too close in "
                                       "time, to interpolate",
                                       times[piece]));
        }
        if (coefficient != 0) {
          peak = std::max(peak, std::abs(coefficient));
          sound_starts = std::min(sound_starts, times[piece]);
          sound_ends = times[piece + 1];
        }
      }
    }
    peak *= 1 + 64 * std::numeric_limits<double>::epsilon();
  }
};

SampledSignal::SampledSignal(std::vector<double> times, const std::vector<double>& values) {
  check_signal_samples(times, values);
  Curve curve;
  curve.rate = static_cast<double>(times.size() - 1) / (times.back() - times.front());
  if (!std::isnormal(curve.rate)) {
    throw InputError("the times span too much or too little to compute with");
  }
  curve.digest = static_cast<std::uint64_t>(
      storage::Digest().add<double>(times).add<double>(values, times.size()).value());
  curve.knots = signal_knots(times, values);
  curve.times = std::move(times);
  curve.fill_slots();
  curve.find_sound();
  curve.find_steepest();
  curve_ = std::make_shared<const Curve>(std::move(curve));
}

double SampledSignal::operator()(double time) const {
  const std::vector<double>& times = curve_->times;
  if (std::isnan(time) || time < times.front() || time > times.back()) {
    return std::isnan(time) ? time : 0;
  }
  const std::size_t piece = curve_->piece_at(time);
  const std::array<double, 6> c = curve_->coefficients(piece);
  const double s = (time - times[piece]) / (times[piece + 1] - times[piece]);
  const double r = 1 - s;
  return r * r * r * (c[0] * r * r + 5 * c[1] * r * s + 10 * c[2] * s * s) +
         s * s * s * (c[5] * s * s + 5 * c[4] * r * s + 10 * c[3] * r * r);
}

double SampledSignal::bound(double from, double to) const {
  return to < curve_->sound_starts || from > curve_->sound_ends ? 0 : curve_->peak;
}

std::pair<double, double> SampledSignal::range(double from, double to) const {
  constexpr double rounding = 1e-13;
  const double size = bound(from, to);
  if (from < start_time() || to > end_time()) { // it may jump at the record's ends
    return {-size, size};
  }
  const double first = (*this)(from);
  const double change = (to > from ? curve_->steepest * (to - from) : 0) + rounding * size;
  return {std::max(first - change, -size), std::min(first + change, size)};
}

double SampledSignal::start_time() const { return curve_->times.front(); }
double SampledSignal::end_time() const { return curve_->times.back(); }
std::size_t SampledSignal::sample_count() const { return curve_->times.size(); }
std::uint64_t SampledSignal::digest() const { return curve_->digest; }

} // namespace kerf
