#include "boolean_oracle.hpp"

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_set_2.h>

#include <algorithm>

namespace kerf::test {
namespace {

using OracleKernel = CGAL::Exact_predicates_exact_constructions_kernel;
using OracleRing = CGAL::Polygon_2<OracleKernel>;
using PointSet = CGAL::Polygon_set_2<OracleKernel>;

OracleRing oracle_ring(const Ring& ring, Vector shift = {}) {
  OracleRing exact;
  for (const Point point : ring) {
    exact.push_back({point.x + shift.x, point.y + shift.y});
  }
  return exact;
}

PointSet inside_of(const Ring& ring, Vector shift = {}) {
  OracleRing exact = oracle_ring(ring, shift);
  if (exact.is_clockwise_oriented()) {
    exact.reverse_orientation();
  }
  return PointSet(exact);
}

/// With its copies one period away.
PointSet set_of(const Shape& shape, const Grid& grid) {
  const Vector period = grid.upper - grid.lower;
  PointSet set;
  for (const int i : {-1, 0, 1}) {
    for (const int j : {-1, 0, 1}) {
      if ((i == 0 || grid.periodic[0]) && (j == 0 || grid.periodic[1])) {
        set.join(inside_of(std::get<Polygon>(shape.outline).outer, {i * period.x, j * period.y}));
      }
    }
  }
  return set;
}

/// What is kept, in parts that no interface runs through.
std::vector<PointSet> kept_parts(const Grid& grid, const std::vector<Shape>& shapes) {
  std::vector<PointSet> parts(1);
  if (std::ranges::count(shapes, Role::fluid, &Shape::role) == 0) {
    parts[0].complement();
  }
  for (const Role role : {Role::fluid, Role::solid, Role::interface}) {
    for (const Shape& shape : shapes) {
      if (shape.role != role) {
        continue;
      }
      const PointSet set = set_of(shape, grid);
      if (role == Role::fluid) {
        parts[0].join(set);
        continue;
      }
      for (std::size_t k = parts.size(); k-- > 0;) {
        if (role == Role::interface) {
          parts.emplace_back().intersection(parts[k], set);
        }
        parts[k].difference(set);
      }
    }
  }
  return parts;
}

/// Faces, not polygons: those would join pieces that meet at a point.
OraclePiece measured(GridIndex cell, PointSet::Arrangement_2::Face_const_handle face) {
  std::vector<PointSet::Arrangement_2::Ccb_halfedge_const_circulator> rings(
      face->inner_ccbs_begin(), face->inner_ccbs_end());
  rings.push_back(face->outer_ccb());
  OracleKernel::FT area = 0;
  double perimeter = 0;
  for (const auto& start : rings) {
    auto edge = start;
    do {
      const auto& from = edge->source()->point();
      const auto& to = edge->target()->point();
      area += CGAL::area(OracleKernel::Point_2(0, 0), from, to);
      perimeter += std::sqrt(CGAL::to_double(CGAL::exact(CGAL::squared_distance(from, to))));
    } while (++edge != start);
  }
  return {cell, CGAL::to_double(CGAL::exact(area)), perimeter};
}

} // namespace

bool is_simple_ring(const Ring& ring) { return oracle_ring(ring).is_simple(); }

std::vector<OraclePiece> pieces_by_boolean_operations(const Grid& grid,
                                                      const std::vector<Shape>& shapes) {
  std::vector<OraclePiece> pieces;
  for (const PointSet& part : kept_parts(grid, shapes)) {
    for (int j = 0; j < grid.cells[1]; ++j) {
      for (int i = 0; i < grid.cells[0]; ++i) {
        const double dx = grid.dx();
        const double dy = grid.dy();
        PointSet cell = inside_of({{0, 0}, {dx, 0}, {dx, dy}, {0, dy}},
                                  {grid.lower.x + i * dx, grid.lower.y + j * dy});
        cell.intersection(part);
        for (const auto face : cell.arrangement().face_handles()) {
          if (face->contained()) {
            pieces.push_back(measured({i, j}, face));
          }
        }
      }
    }
  }
  return pieces;
}

} // namespace kerf::test
