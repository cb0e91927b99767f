#pragma once

#include "linear_algebra.hpp"

#include <kerf/geometry/point.hpp>

#include <array>
#include <span>
#include <vector>

namespace kerf {

/// Points of [0, 1], symmetric about its middle, with weights that sum to one.
struct LineRule {
  Column points;
  Column weights;
};

/// Exact for degree 2·count − 1.
LineRule gauss_rule(int count);

/// Points of a cell in its own frame, with weights that sum to one.
struct CellRule {
  std::vector<Vector> points;
  Column weights;
};

/// A triangle in a cell's frame, with its share of the cell's area.
struct Patch {
  std::array<Vector, 3> corners;
  double share = 0;
};

/// On [0, size], exact for degree 2·line.size − 1 in each direction.
CellRule rectangle_rule(Vector size, const LineRule& line);
/// Exact for total degree 2·line.size − 2.
CellRule patch_rule(std::span<const Patch> patches, const LineRule& line);

/// Where to sample a function, and the weights that give its values at all the points. A finely
/// drawn curve has thousands of points in a cell; of those it keeps enough for polynomials of the
/// given degree.
Skeleton sample_points(std::span<const Vector> points, int degree);

} // namespace kerf
