#pragma once

#include <kerf/mesh/field.hpp>
#include <kerf/mesh/mesh.hpp>

#include <cstdint>

namespace kerf {

using ViewId = long long; ///< VTK's integer of 64 bits.

enum class PolygonKind : std::uint8_t { rectangle, triangle, general };

/// Cells as polygons that a viewer may draw as a fan round their first corner.
struct Tessellation {
  std::vector<double> coordinates; ///< x, y and 0 for each point.
  std::vector<CellId> point_cells; ///< Empty if the cells share points.
  std::vector<ViewId> corners;
  std::vector<ViewId> offsets{0}; ///< Of each polygon in `corners`.
  std::vector<ViewId> polygon_cells;
  std::vector<PolygonKind> kinds;

  [[nodiscard]] std::size_t point_count() const { return coordinates.size() / 3; }
};

/// One polygon per cell where that is possible, with points shared between the cells.
Tessellation tessellate_shared(const Mesh& mesh, CellRange cells);

/// Each cell has points of its own, and each edge is split into `subdivisions`.
Tessellation tessellate_apart(const Mesh& mesh, CellRange cells, int subdivisions);

} // namespace kerf
