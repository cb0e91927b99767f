#pragma once

#include "operator/zones.hpp"

#include <kerf/solver/communicator.hpp>

#include <cstdint>

namespace kerf {

/// The equal steps of a run. They follow from the whole cells alone.
struct TimeStep {
  std::int64_t steps = 0;
  double dt = 0;
  double cfl = 0;
  double largest_cfl = 0;
  double wave_speed = 0;
  double compression = 0; ///< See Speeds.
  double slowest_speed = 0;
  bool damped = false;
};

/// The step that a degree above 0 takes by default.
double default_step(const Kernel& kernel, int degree);

/// Collective.
Speeds speeds_of_all_ranks(const Zones& zones, const Communicator& ranks);

/// Throws ProblemError if the cfl is too large for whole cells.
TimeStep choose_time_step(const Mesh& mesh, const Zones& zones, const Speeds& extremes,
                          const Scheme& scheme, double end_time);

} // namespace kerf
