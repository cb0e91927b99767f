#pragma once

#include "outlines.hpp"

namespace kerf::detail {

/// Adds an interface that splits cells and makes no region.
void add_split(Outlines& outlines, std::span<const ExactPoint> ring);

/// Adds interfaces that split the cells at each node along x and y: through it, and once more on
/// either side.
void add_splits(Outlines& outlines, const Grid& grid, std::span<const ExactPoint> nodes);

} // namespace kerf::detail
