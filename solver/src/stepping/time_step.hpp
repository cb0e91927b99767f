#pragma once

#include "model/physics.hpp"
#include "parallel.hpp"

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
  double compression = 0; ///< The fastest rate at which a converging flow piles the solution up.
};

/// Collective. Throws ProblemError if the cfl is too large for whole cells.
TimeStep choose_time_step(const Mesh& mesh, const Physics& physics, const Scheme& scheme,
                          double end_time, const Threads& threads, const Communicator& ranks);

} // namespace kerf
