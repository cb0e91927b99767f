#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>

namespace kerf {

/// How far a curve `size` across may lie from its polygon without limiting the order of a scheme
/// of this degree on this grid.
double default_tolerance(const Grid& grid, int degree, double size);

/// The shape's outline as polygons, before its placement is applied. Not for half planes.
Region polygonize(const Shape& shape, const Grid& grid, int degree);

} // namespace kerf
