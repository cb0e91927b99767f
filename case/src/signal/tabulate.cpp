#include "signal/tabulate.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <cmath>

namespace kerf {
namespace {

/// Only a plane wave asks for times outside the run, so there a function need not be defined.
SignalValues sample_evenly(const SignalFunction& function, double end, std::size_t per_run) {
  SignalValues samples{std::vector<double>(3 * per_run + 1), std::vector<double>(3 * per_run + 1)};
  for (std::size_t k = 0; k < samples.times.size(); ++k) {
    samples.times[k] = end * (static_cast<double>(k) / static_cast<double>(per_run) - 1);
  }
  function.at_times(samples.times, samples.values);
  for (std::size_t k = 0; k < samples.times.size(); ++k) {
    if (!std::isfinite(samples.values[k]) && k >= per_run && k <= 2 * per_run) {
      throw InputError(fmt::format("the function is not finite at t = {}", samples.times[k]));
    }
    samples.values[k] = std::isfinite(samples.values[k]) ? samples.values[k] : 0;
  }
  return samples;
}

/// Where the function is zero throughout the run, nothing agrees.
bool agrees(const SampledSignal& signal, const SignalValues& finer, double end) {
  constexpr double tolerance = 1e-8;
  const double peak = signal.bound(0, end) > 0 ? signal.bound(0, end) : signal.bound(-end, 2 * end);
  for (std::size_t k = 0; k < finer.times.size(); ++k) {
    const bool in_middle = std::abs(finer.times[k] / end - 0.5) < 1.4; // the spline's ends are free
    if (in_middle && std::abs(signal(finer.times[k]) - finer.values[k]) >
                         tolerance * std::fmax(peak, std::abs(finer.values[k]))) {
      return false;
    }
  }
  return peak > 0;
}

} // namespace

// The counts have no common factor, so that no tone hides between the samples of both.
SampledSignal tabulate(const SignalFunction& function, double end_time) {
  constexpr std::size_t most_per_run = 1'000'000;
  const double end = end_time > 0 ? end_time : 1;
  std::size_t per_run = 1000;
  SignalValues samples = sample_evenly(function, end, per_run);
  for (bool done = false; !done && per_run < most_per_run;) {
    const SampledSignal coarse(samples.times, samples.values);
    per_run = 2 * per_run + 1;
    samples = sample_evenly(function, end, per_run);
    done = agrees(coarse, samples, end);
  }
  return {samples.times, samples.values};
}

} // namespace kerf
