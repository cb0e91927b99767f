#include "resample.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kerf {
namespace {

/// A sinc in Kaiser's window, with 100 dB of loss. Distances are in steps of the slower rate.
class LowPass {
public:
  static constexpr double reach = 32;

  LowPass() : table_(static_cast<std::size_t>(reach * density) + 2) {
    constexpr double cutoff = 0.9;
    constexpr double shape = 10;
    const double highest = std::cyl_bessel_i(0.0, shape);
    table_[0] = cutoff;
    for (std::size_t k = 1; k + 2 < table_.size(); ++k) {
      const double distance = static_cast<double>(k) / density;
      const double window =
          std::cyl_bessel_i(0.0, shape * std::sqrt(1 - std::pow(distance / reach, 2))) / highest;
      const double phase = std::numbers::pi * distance;
      table_[k] = window * std::sin(cutoff * phase) / phase;
    }
  }

  double operator()(double distance) const {
    const double place = std::min(std::abs(distance), reach) * density;
    const auto below = static_cast<std::size_t>(place);
    return table_[below] +
           (place - static_cast<double>(below)) * (table_[below + 1] - table_[below]);
  }

private:
  static constexpr double density = 512;
  std::vector<double> table_;
};

/// Beyond an end, the record is turned about that end, so that neither value nor slope jumps.
double continued_sample(std::span<const double> samples, std::ptrdiff_t index) {
  const std::ptrdiff_t last = std::ssize(samples) - 1;
  const auto at = [&](std::ptrdiff_t place) {
    return samples[static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(place, 0, last))];
  };
  if (index < 0) {
    return 2 * at(0) - at(-index);
  }
  return index > last ? 2 * at(last) - at(2 * last - index) : at(index);
}

} // namespace

std::vector<double> resampled(std::span<const double> samples, double stride, std::size_t count) {
  static const LowPass filter;
  const double narrowing = 1 / std::max(stride, 1.0);
  const double reach = LowPass::reach / narrowing;
  std::vector<double> values(count);
  values[0] = samples[0]; // as the record is odd about it
  for (std::size_t k = 1; k < count; ++k) {
    const double center = static_cast<double>(k) * stride;
    const auto last = static_cast<std::ptrdiff_t>(center + reach);
    for (auto index = static_cast<std::ptrdiff_t>(center - reach); index <= last; ++index) {
      values[k] += filter((static_cast<double>(index) - center) * narrowing) *
                   continued_sample(samples, index);
    }
    values[k] *= narrowing;
  }
  return values;
}

} // namespace kerf
