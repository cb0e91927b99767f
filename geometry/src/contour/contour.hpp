#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>

namespace kerf {

/// Where a placed level set is negative in the box, in its coordinates before the placement.
/// The function is only called at points of the box. `tolerance` is a length after the placement.
Region contour_level_set(const LevelSet& level_set, const Placement& placement, const Grid& grid,
                         double tolerance);

} // namespace kerf
