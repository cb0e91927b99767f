#pragma once

#include <kerf/solver/communicator.hpp>
#include <kerf/solver/problem.hpp>

namespace kerf {

/// The counts of a mesh's cells, which may be guesses.
struct MeshSize {
  double cells = 0;
  double band_cells = 0;
};

/// About what the ranks on this machine need together for their states and operators.
double estimated_bytes(MeshSize size, const Problem& problem, const Scheme& scheme,
                       const Communicator& ranks);

/// Throws ProblemError if that is more than there is. A Simulation checks this before it allocates;
/// call it yourself to know before you cut a huge mesh.
void check_memory(MeshSize size, const Problem& problem, const Scheme& scheme,
                  const Communicator& ranks);

} // namespace kerf
