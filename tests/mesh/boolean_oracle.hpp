#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>

#include <vector>

namespace kerf::test {

struct OraclePiece {
  GridIndex cell;
  double area = 0;
  double perimeter = 0;
};

/// The pieces by a second method: CGAL's Boolean operations, one grid cell at a time.
/// Shapes must be simple Polygons, and all coordinates and grid lines exact in binary.
std::vector<OraclePiece> pieces_by_boolean_operations(const Grid& grid,
                                                      const std::vector<Shape>& shapes);

bool is_simple_ring(const Ring& ring);

} // namespace kerf::test
