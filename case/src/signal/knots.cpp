#include "signal/knots.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

/// The cubic spline, from a tridiagonal system for its slopes.
class CubicSpline {
public:
  CubicSpline(std::span<const double> times, std::span<const double> values, double mean_step)
      : times_(times), values_(values), mean_step_(mean_step), last_(times.size() - 1),
        range_(std::ranges::max(values) - std::ranges::min(values)) {}

  [[nodiscard]] std::vector<SignalKnot> knots() const {
    std::vector<SignalKnot> all(last_ + 1);
    std::vector<double> upper(last_ + 1);
    for (std::size_t k = 0; k <= last_; ++k) {
      const Row row = row_of(k);
      const std::size_t before = k > 0 ? k - 1 : 0;
      const double pivot = row.middle - row.lower * upper[before];
      upper[k] = row.upper / pivot;
      all[k] = {values_[k], (row.right - row.lower * all[before].slope) / pivot};
    }
    for (std::size_t k = last_; k-- > 0;) {
      all[k].slope -= upper[k] * all[k + 1].slope;
      all[k].curvature =
          is_jump(k) ? 0 : (6 * secant(k) - 4 * all[k].slope - 2 * all[k + 1].slope) / step(k);
    }
    all[last_].curvature =
        (4 * all[last_].slope + 2 * all[last_ - 1].slope - 6 * secant(last_ - 1)) / step(last_ - 1);
    return all;
  }

private:
  struct Row {
    double lower, middle, upper, right;
  };

  [[nodiscard]] double step(std::size_t k) const {
    return (times_[k + 1] - times_[k]) / mean_step_;
  }
  [[nodiscard]] double secant(std::size_t k) const {
    return (values_[k + 1] - values_[k]) / step(k);
  }

  /// A steep, short step beside a long one would swing the spline far beyond all samples. The
  /// curve comes to rest at such a knot.
  [[nodiscard]] bool is_jump(std::size_t k) const {
    constexpr double most_ranges = 3;
    return k > 0 && k < last_ &&
           std::max(std::abs(secant(k - 1)) * step(k), std::abs(secant(k)) * step(k - 1)) >
               most_ranges * range_;
  }

  /// Not-a-knot, unless that would extrapolate far or across a jump; then without curvature.
  /// `upper` is the weight of the neighbour.
  [[nodiscard]] Row end_row(std::size_t outer, std::size_t inner) const {
    constexpr double longest_reach = 4;
    if (last_ < 3 || is_jump(std::max(outer, inner)) || step(outer) > longest_reach * step(inner)) {
      return {0, 2, 1, 3 * secant(outer)};
    }
    const double a = step(outer);
    const double b = step(inner);
    return {0, b, a + b, ((3 * a + 2 * b) * b * secant(outer) + a * a * secant(inner)) / (a + b)};
  }

  [[nodiscard]] Row row_of(std::size_t k) const {
    if (k == 0) {
      return end_row(0, 1);
    }
    if (k == last_) {
      const Row mirrored = end_row(last_ - 1, last_ - 2);
      return {mirrored.upper, mirrored.middle, 0, mirrored.right};
    }
    if (is_jump(k)) {
      return {0, 1, 0, 0};
    }
    const double a = step(k - 1);
    const double b = step(k);
    return {b, 2 * (a + b), a, 3 * (b * secant(k - 1) + a * secant(k))};
  }

  std::span<const double> times_;
  std::span<const double> values_;
  double mean_step_;
  std::size_t last_;
  double range_;
};

bool are_evenly_spaced(std::span<const double> times, double mean_step) {
  constexpr double rounding = 1e-4; // of a step: times in a table have only so many digits
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (std::abs((times[k] - times[k - 1]) / mean_step - 1) > rounding) {
      return false;
    }
  }
  return true;
}

/// Central differences, as wide as the ends allow. The outermost knots keep what they have.
void sharpen_derivatives(std::span<const double> values, std::span<SignalKnot> knots) {
  constexpr std::size_t narrowest = 3;
  constexpr std::size_t widest = 16;
  std::array<double, widest + 1> of_slope{};
  std::array<double, widest + 1> of_curvature{};
  for (std::size_t k = narrowest, weighed = 0; k + narrowest < values.size(); ++k) {
    const std::size_t reach = std::min({widest, k, values.size() - 1 - k});
    if (reach != weighed) {
      double factor = -1;
      for (std::size_t j = 1; j <= reach; ++j) {
        factor *= -static_cast<double>(reach - j + 1) / static_cast<double>(reach + j);
        of_slope[j] = factor / static_cast<double>(j);
        of_curvature[j] = 2 * of_slope[j] / static_cast<double>(j);
      }
      weighed = reach;
    }
    SignalKnot knot{values[k]};
    for (std::size_t j = 1; j <= reach; ++j) {
      knot.slope += of_slope[j] * (values[k + j] - values[k - j]);
      knot.curvature += of_curvature[j] * (values[k + j] + values[k - j] - 2 * values[k]);
    }
    knots[k] = knot;
  }
}

} // namespace

std::vector<SignalKnot> signal_knots(std::span<const double> times,
                                     std::span<const double> values) {
  const double mean_step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  std::vector<SignalKnot> knots = CubicSpline(times, values, mean_step).knots();
  if (are_evenly_spaced(times, mean_step)) {
    sharpen_derivatives(values, knots);
  }
  return knots;
}

} // namespace kerf
