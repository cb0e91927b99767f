#pragma once

#include <kerf/case/case.hpp>

#include <kerf/solver/communicator.hpp>

#include <vector>

namespace kerf {

/// Throws InputError if the run cannot fit in memory, before the mesh is cut: on such a grid, that
/// takes minutes.
void refuse_hopeless_size(const Case& input, const std::vector<Shape>& shapes,
                          const Communicator& ranks);

} // namespace kerf
