#pragma once

#include <kerf/mesh/mesh.hpp>

#include <map>

namespace kerf {

/// A cell as few triangles, for showing it. Where a curve gives the cell many edges, one side of a
/// triangle stands for all those that lie within a thousandth of the cell's width of it.
class CurvedTriangles {
public:
  CurvedTriangles(const Mesh& mesh, CellId cell);

  [[nodiscard]] const std::vector<Triangle>& triangles() const { return triangles_; }
  /// A share of the way along a triangle's side; on the cell's outline if the side stands for that.
  [[nodiscard]] Point on_side(Point from, Point to, double share) const;

private:
  std::vector<PrecisePoint> coarsen(Ring ring, double tolerance);

  std::vector<Triangle> triangles_;
  std::map<std::array<double, 4>, std::vector<Point>> paths_; ///< By the ends of their chords.
};

} // namespace kerf
