#pragma once

#include "numerics/threads.hpp"

#include <kerf/solver/simulation.hpp>

namespace kerf {

/// The threads asked for, or as many as the machine has and the work can keep busy.
Threads choose_threads(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                       const Execution& execution);

} // namespace kerf
