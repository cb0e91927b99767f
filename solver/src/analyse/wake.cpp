#include "analyse/wake.hpp"

#include "analyse/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kerf {

std::optional<Wake> Wake::fit(const Stretches& stretches, std::array<double, 2> squares,
                              double frequency, std::array<std::complex<double>, 2> transforms) {
  constexpr double fewest_samples = 8;
  // In e-folds over the length of the run. Less may be no fading at all.
  constexpr double least_fading = 1;
  constexpr double tolerance = 0.05;
  const auto samples_from = [&](std::size_t mark) {
    return static_cast<double>(stretches.steps[mark + 1] - stretches.steps[mark]) /
           static_cast<double>(stretches.stride);
  };
  const double earlier = samples_from(0);
  const double later = samples_from(1);
  const bool is_heard = squares[0] > 0 && squares[1] > 0;
  if (earlier < fewest_samples || later < 1 || !is_heard) {
    return std::nullopt;
  }
  const double ratio = std::pow(squares[1] / later / (squares[0] / earlier), 1 / (earlier + later));
  const double all =
      static_cast<double>(stretches.steps[2]) / static_cast<double>(stretches.stride);
  if (-std::log(ratio) * all < least_fading) {
    return std::nullopt;
  }
  const double size =
      std::sqrt(squares[1] * (1 - ratio * ratio) / (1 - std::pow(ratio, 2 * later)));
  for (const double first : {size, -size}) {
    const Wake wake(stretches, first, ratio);
    double misfit = 0;
    double whole = 0;
    for (const std::size_t k : {0, 1}) {
      misfit += std::abs(wake.from(k, frequency, ratio) - wake.from(k + 1, frequency, ratio) -
                         transforms[k]);
      whole += std::abs(transforms[k]);
    }
    if (misfit < tolerance * whole) {
      return wake;
    }
  }
  return std::nullopt;
}

// The rate was measured half way through the stretches. A power n of the age a fades at n / a, and
// has the same integral from there on as an exponential that fades at (n − 1) / a.
std::complex<double> Wake::rest(double frequency, double origin) const {
  const auto& [dt, stride, steps] = stretches_;
  const auto age_at = [&, per_sample = static_cast<double>(stride),
                       first = origin / dt](std::int64_t step) {
    return (static_cast<double>(step) - first) / per_sample;
  };
  const double power =
      -std::log(ratio_) * (age_at(steps[0]) + 2 * age_at(steps[1]) + age_at(steps[2])) / 4;
  return from(2, frequency, std::exp(-std::max(power - 1, power / 2) / age_at(steps[2])));
}

std::complex<double> Wake::from(std::size_t mark, double frequency, double ratio) const {
  const auto& [dt, stride, steps] = stretches_;
  const double passed = static_cast<double>(steps[mark] - steps[1]) / static_cast<double>(stride);
  const std::complex<double> turn =
      std::polar(ratio, 2 * std::numbers::pi * frequency * dt * static_cast<double>(stride));
  return first_ * std::pow(ratio_, passed) * sample_weight(frequency, dt, steps[mark], stride) /
         (1.0 - turn);
}

} // namespace kerf
