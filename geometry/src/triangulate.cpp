#include <kerf/geometry/detail/cut.hpp>

#include "cut/exact.hpp"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <optional>

namespace kerf::detail {
namespace {

using Triangles = std::vector<std::array<PrecisePoint, 3>>;

/// The corners without those in the middle of a side, if doubles can prove the ring convex.
std::optional<PreciseRing> convex_corners(const PreciseRing& ring) {
  PreciseRing corners;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Vector in = ring[k] - ring[(k + ring.size() - 1) % ring.size()];
    const Vector out = ring[(k + 1) % ring.size()] - ring[k];
    if (cross(in, out) > 1e-14 * (std::abs(in.x * out.y) + std::abs(in.y * out.x))) {
      corners.push_back(ring[k]);
    } else if ((in.x != 0 || out.x != 0) && (in.y != 0 || out.y != 0)) {
      return std::nullopt;
    }
  }
  return corners;
}

Triangles fan(const PreciseRing& corners) {
  Triangles triangles;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    triangles.push_back({corners[0], corners[k - 1], corners[k]});
  }
  return triangles;
}

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
static_assert(std::is_same_v<Kernel::Exact_kernel::FT, Rational>, "CGAL must use GMPXX");

Kernel::Point_2 kernel_point(const PrecisePoint& point) {
  return {Kernel::FT(point.rounded.x) + point.residual.x,
          Kernel::FT(point.rounded.y) + point.residual.y};
}

enum class Zone : std::uint8_t { unknown, outside, inside };

struct ZoneMark {
  Zone zone = Zone::unknown;
};

using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<std::optional<PrecisePoint>, Kernel>,
        CGAL::Constrained_triangulation_face_base_2<
            Kernel, CGAL::Triangulation_face_base_with_info_2<ZoneMark, Kernel>>>,
    CGAL::Exact_intersections_tag>;

void insert_ring(Triangulation& triangulation, const PreciseRing& ring) {
  std::vector<Triangulation::Vertex_handle> vertices;
  for (const PrecisePoint& corner : ring) {
    const auto hint = vertices.empty() ? Triangulation::Face_handle() : vertices.back()->face();
    vertices.push_back(triangulation.insert(kernel_point(corner), hint));
    vertices.back()->info() = corner;
  }
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    if (const auto next = vertices[(k + 1) % vertices.size()]; next != vertices[k]) {
      triangulation.insert_constraint(vertices[k], next);
    }
  }
}

/// Each ring that a walk from far away crosses takes it in or out.
void mark_zones(Triangulation& triangulation) {
  std::vector pending{triangulation.infinite_face()};
  pending.back()->info().zone = Zone::outside;
  while (!pending.empty()) {
    const auto face = pending.back();
    pending.pop_back();
    for (const int side : {0, 1, 2}) {
      if (const auto next = face->neighbor(side); next->info().zone == Zone::unknown) {
        const bool inside = (face->info().zone == Zone::inside) != face->is_constrained(side);
        next->info().zone = inside ? Zone::inside : Zone::outside;
        pending.push_back(next);
      }
    }
  }
}

/// A vertex is new only where edges closer than 32 digits have come to cross.
PrecisePoint corner_of(Triangulation::Vertex_handle vertex) {
  if (vertex->info()) {
    return *vertex->info();
  }
  const auto& point = CGAL::exact(vertex->point());
  return precise_point(precise({point.x().get_num(), point.x().get_den()}),
                       precise({point.y().get_num(), point.y().get_den()}));
}

} // namespace

Triangles triangulate(std::span<const PreciseRing> rings) {
  if (rings.size() == 1) {
    if (const auto corners = convex_corners(rings.front())) {
      return fan(*corners);
    }
  }
  Triangulation triangulation;
  for (const PreciseRing& ring : rings) {
    insert_ring(triangulation, ring);
  }
  Triangles triangles;
  if (triangulation.dimension() == 2) {
    mark_zones(triangulation);
    for (const auto face : triangulation.finite_face_handles()) {
      if (face->info().zone == Zone::inside) {
        triangles.push_back(
            {corner_of(face->vertex(0)), corner_of(face->vertex(1)), corner_of(face->vertex(2))});
      }
    }
  }
  return triangles;
}

} // namespace kerf::detail
