#pragma once

#include <kerf/geometry/point.hpp>

namespace kerf {

/// 1 left of the line, -1 right of it and 0 on it: exactly, for the decimals that the cut sees.
int side_of_line(Point from, Point to, Point point);

} // namespace kerf
