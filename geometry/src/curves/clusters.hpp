#pragma once

#include <kerf/geometry/point.hpp>

#include <span>
#include <vector>

namespace kerf {

/// Gives each point the position of the first point within `gap` of it.
std::vector<std::size_t> cluster_points(std::span<const Point> points, double gap);

} // namespace kerf
