#pragma once

#include "table.hpp"

#include <span>

// Longitudes jump by 360° at the date line, which makes a sound outline cross itself. These move
// the points of a map by whole turns so that they lie together, and leave them alone if they do.

namespace kerf {

void join_across_date_line(std::span<PointRow> rows);
void join_across_date_line(std::span<Ring> rings);

} // namespace kerf
