#include "operator/time_step.hpp"

#include "operator/stencil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

constexpr double default_cfl_at_degree_0 = 0.4;
constexpr double default_share_of_limit = 0.75;
constexpr double most_steps = 1e12;

double largest_step(const Kernel& kernel, int degree, const Speeds& extremes) {
  const double throughput = extremes.throughput;
  if (degree == 0) {
    return 1 / throughput;
  }
  if (const auto step = kernel.von_neumann_step(extremes.speed)) {
    return *step;
  }
  // The limit of one wave along an axis, spent on both directions together.
  return *Stencil(constant_system(Advection{{1, 0}}), {1, 1}, degree).von_neumann_step(1) /
         throughput;
}

double three_digits_down(double value) {
  const double unit = std::pow(10, 2 - std::floor(std::log10(value)));
  return std::floor(value * unit * (1 + 1e-13)) / unit;
}

double given_steps(double dt, double longest, double end_time) {
  if (std::isnan(dt) || dt <= 0 || dt > longest * (1 + 1e-8)) {
    throw ProblemError(
        ProblemError::Part::cfl,
        fmt::format(
            "the run's step of {} must be positive, and no longer than the {} that the cfl allows",
            dt, longest));
  }
  const double steps = std::round(end_time / dt);
  if (std::abs(steps * dt - end_time) > 1e-12 * end_time) {
    throw ProblemError(
        ProblemError::Part::end_time,
        fmt::format("the end time {} is no whole number of steps of {}", end_time, dt));
  }
  return steps;
}

} // namespace

double default_step(const Kernel& kernel, int degree) {
  return default_share_of_limit * largest_step(kernel, degree, kernel.speeds());
}

Speeds speeds_of_all_ranks(const Zones& zones, const Communicator& ranks) {
  Speeds own;
  for (const auto& kernel : zones.kernels()) {
    own.include(kernel->speeds());
  }
  std::array all{own.speed, own.throughput, own.compression, own.damping, own.slowness};
  ranks.max(all);
  return {all[0], all[1], all[2], all[3], all[4]};
}

TimeStep choose_time_step(const Mesh& mesh, const Zones& zones, const Speeds& extremes,
                          const Scheme& scheme, double end_time) {
  const double h = std::min(mesh.spacing().x, mesh.spacing().y);
  TimeStep step{.largest_cfl = std::numeric_limits<double>::infinity(),
                .wave_speed = extremes.speed,
                .compression = extremes.compression,
                .slowest_speed = extremes.slowness > 0 ? 1 / extremes.slowness : extremes.speed,
                .damped = extremes.damping > 0};
  for (const auto& kernel : zones.kernels()) {
    if (extremes.speed > 0) {
      step.largest_cfl = std::min(step.largest_cfl, largest_step(*kernel, scheme.degree, extremes) *
                                                        extremes.speed / h);
    }
  }
  // Damping takes a share of the step. Runge-Kutta methods bear twice as much as Euler's.
  const double damping = extremes.damping / (scheme.degree == 0 ? 1 : 2);
  const double left =
      extremes.speed > 0 ? 1 / (1 + damping * step.largest_cfl * h / extremes.speed) : 1;
  step.largest_cfl *= left;
  step.cfl =
      scheme.cfl.value_or(scheme.degree == 0 || extremes.speed == 0
                              ? left * default_cfl_at_degree_0
                              : three_digits_down(default_share_of_limit * step.largest_cfl));
  if (step.cfl > step.largest_cfl * (1 + 1e-13)) {
    throw ProblemError(ProblemError::Part::cfl,
                       fmt::format("cfl {} is too large for whole cells at degree {}; the largest "
                                   "that works is {}",
                                   step.cfl, scheme.degree, three_digits_down(step.largest_cfl)));
  }

  const double longest = extremes.speed > 0 ? step.cfl * h / extremes.speed : step.cfl / damping;
  const double steps = scheme.dt       ? given_steps(*scheme.dt, longest, end_time)
                       : end_time == 0 ? 0
                                       : std::max(1.0, std::ceil(end_time / longest - 1e-9));
  if (steps > most_steps) {
    throw ProblemError(ProblemError::Part::end_time,
                       fmt::format("reaching time {} takes {:.3g} steps; the limit is {:g}",
                                   end_time, steps, most_steps));
  }
  step.steps = static_cast<std::int64_t>(steps);
  step.dt = scheme.dt.value_or(steps > 0 ? end_time / steps : (extremes.speed > 0 ? longest : 1));
  return step;
}

} // namespace kerf
