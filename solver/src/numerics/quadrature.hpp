#pragma once

#include "numerics/linear_algebra.hpp"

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

/// The map of a rectangle to [−1, 1]².
struct UnitSquare {
  Vector centre;
  Vector scale{1, 1};

  static UnitSquare around(std::span<const Vector> points);
  [[nodiscard]] Vector map(Vector point) const {
    return {(point.x - centre.x) * scale.x, (point.y - centre.y) * scale.y};
  }
};

/// Points of a cell in its own axes, with weights that sum to one.
struct CellRule {
  std::vector<Vector> points;
  Column weights;
};

/// A triangle in a cell's axes, with its share of the cell's area.
struct Tile {
  std::array<Vector, 3> corners;
  double share = 0;
};

/// On [0, size], exact for degree 2·line.size − 1 in each direction.
CellRule rectangle_rule(Vector size, const LineRule& line);
/// Exact for total degree 2·line.size − 2.
CellRule tile_rule(std::span<const Tile> tiles, const LineRule& line);

/// Where to sample a function, and the weights that give its values at all the points. A finely
/// drawn curve has thousands of points in a cell; of those it keeps enough for polynomials of the
/// given degree.
Skeleton sample_points(std::span<const Vector> points, int degree);
Skeleton all_points(Eigen::Index count);

} // namespace kerf
