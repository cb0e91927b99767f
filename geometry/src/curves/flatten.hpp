#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// The smallest box round the curves themselves.
Box path_bounds(const CurvePath& path);

Box paths_bounds(std::span<const DrawnPath> paths);

/// About how many vertices `flatten_path` makes.
double flat_vertex_estimate(const CurvePath& path, double tolerance);

/// Points on the curves of a closed path, whose polygon is within `tolerance` of them.
/// Where two curves leave a gap, only one of their ends is kept.
Ring flatten_path(const CurvePath& path, double tolerance);

/// Refuses a tolerance that needs too many vertices before it makes any.
std::vector<Ring> flatten_paths(std::span<const DrawnPath> paths, double tolerance);

} // namespace kerf
