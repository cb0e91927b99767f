#pragma once

#include "outlines.hpp"

namespace kerf::detail {

/// Adds interfaces that split the cells at each node along x and y: through it, and once more on
/// either side.
void add_splits(Outlines& outlines, const Grid& grid, std::span<const ExactPoint> nodes);

} // namespace kerf::detail
