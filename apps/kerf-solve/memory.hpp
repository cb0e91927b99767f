#pragma once

#include "common/case.hpp"

#include <kerf/solver/communicator.hpp>

#include <vector>

namespace kerf {

/// Throws InputError if one copy of the state would overfill the machine. The solver's own estimate
/// is sharper, but needs the mesh, and on such a grid that takes minutes.
void refuse_hopeless_size(const Case& input, const std::vector<Shape>& shapes,
                          const Communicator& ranks);

} // namespace kerf
