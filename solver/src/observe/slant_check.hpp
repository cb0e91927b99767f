#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// A sentence, if a wall or an interface meets an absorbing side at a slant. The layer carries it
/// on straight outwards, so it has a bend there.
std::optional<std::string> slant_warning(const Discretization& discretization);

} // namespace kerf
