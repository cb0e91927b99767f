#pragma once

#include <kerf/mesh/field.hpp>
#include <kerf/mesh/mesh.hpp>

#include <cstdint>

namespace kerf {

using ViewId = std::int64_t;

/// With VTK's numbers.
enum class PolygonKind : std::uint8_t {
  triangle = 5,
  general = 7,
  rectangle = 9,
  quadratic_triangle = 22,
  quadratic_rectangle = 23,
  lagrange_triangle = 69,
  lagrange_rectangle = 70
};

/// Cells as polygons that a viewer may draw as a fan round their first corner, or as VTK's cells of
/// higher order, whose other nodes follow their corners.
struct Tessellation {
  std::vector<double> coordinates; ///< x, y and 0 for each point.
  std::vector<CellId> point_cells; ///< Empty if the cells share points.
  std::vector<ViewId> corners;
  std::vector<ViewId> ends; ///< Of each polygon in `corners`.
  std::vector<ViewId> polygon_cells;
  std::vector<PolygonKind> kinds;

  [[nodiscard]] std::size_t point_count() const { return coordinates.size() / 3; }
  [[nodiscard]] Point point(std::size_t k) const {
    return {coordinates[3 * k], coordinates[3 * k + 1]};
  }
};

/// One polygon per cell where that is possible, with points shared between the cells.
Tessellation tessellate_shared(const Mesh& mesh, CellRange cells);

/// Rectangles and triangles, in which a viewer interpolates well. Each cell has points of its own,
/// and each edge is split into `subdivisions`.
Tessellation tessellate_apart(const Mesh& mesh, CellRange cells, int subdivisions);

/// With the points whose values let a viewer rebuild each cell's polynomial of this degree.
Tessellation tessellate_for_degree(const Mesh& mesh, CellRange cells, int degree);

} // namespace kerf
