#pragma once

#include "operator/share.hpp"

#include <kerf/solver/simulation.hpp>

namespace kerf {

/// Fills in what a Setup says of materials, layers and walls. It makes no collective call.
void add_notes(const Share& share, Setup& setup);

} // namespace kerf
