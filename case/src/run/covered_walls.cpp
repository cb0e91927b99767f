// Where the outlines of two boundaries coincide, only one of them can be the wall.

#include "run/doubts.hpp"

#include <kerf/geometry/detail/cut.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

constexpr double flush_gap = 0.01; // in cells

void add_rings(const Polygon& polygon, std::vector<Ring>& rings) {
  rings.push_back(polygon.outer);
  rings.insert(rings.end(), polygon.holes.begin(), polygon.holes.end());
}

/// Before its placement. A circle or a level set has no straight part to share.
std::vector<Ring> straight_rings(const Shape& shape, const Grid& grid) {
  std::vector<Ring> rings;
  const auto add_region = [&](const Region& region) {
    std::ranges::for_each(region.polygons,
                          [&](const Polygon& polygon) { add_rings(polygon, rings); });
  };
  const Placement& placement = shape.placement;
  const auto [least, most] = std::minmax(placement.stretch.x, placement.stretch.y);
  if (const auto* rectangle = std::get_if<Rectangle>(&shape.outline)) {
    const auto [lower, upper] = *rectangle;
    rings = {{lower, {upper.x, lower.y}, upper, {lower.x, upper.y}}};
  } else if (const auto* half = std::get_if<HalfPlane>(&shape.outline)) {
    const double angle = half->degrees * std::numbers::pi / 180;
    const double reach =
        norm(half->through - Point{}) +
        (norm(grid.lower - Point{}) + norm(grid.upper - grid.lower) + norm(placement.translate)) /
            (least * placement.scale);
    const Vector way = reach * Vector{std::cos(angle), std::sin(angle)};
    rings = {{half->through - way, half->through + way}};
  } else if (const auto* polygon = std::get_if<Polygon>(&shape.outline)) {
    add_rings(*polygon, rings);
  } else if (const auto* region = std::get_if<Region>(&shape.outline)) {
    add_region(*region);
  } else if (const auto* drawing = std::get_if<Drawing>(&shape.outline)) {
    add_region(drawing->flatten(flush_gap / 2 * grid.h() / (most * placement.scale)));
  }
  return rings;
}

Point placed_point(const Placement& placement, Point point) {
  const double angle = placement.rotate * std::numbers::pi / 180;
  const Vector scaled =
      placement.scale * Vector{point.x * placement.stretch.x, point.y * placement.stretch.y};
  return Point{} + placement.translate + std::cos(angle) * scaled +
         std::sin(angle) * Vector{-scaled.y, scaled.x};
}

/// Finds the boundaries of a mesh along which an outline runs.
class WallFinder {
public:
  explicit WallFinder(const Mesh& mesh) : mesh_(mesh), gap_(flush_gap * mesh.grid().h()) {}

  /// The length along each. Where there are two, the shape's own counts.
  std::map<std::string, double> lengths_along(const Shape& shape) {
    std::map<std::string, double> lengths;
    for (const Ring& ring : straight_rings(shape, mesh_.grid())) {
      for (std::size_t k = ring.size() > 2 ? 0 : 1; k < ring.size(); ++k) {
        add_edge(shape.name,
                 placed_point(shape.placement, ring[(k + ring.size() - 1) % ring.size()]),
                 placed_point(shape.placement, ring[k]), lengths);
      }
    }
    return lengths;
  }

private:
  void add_edge(const std::string& own, Point from, Point to,
                std::map<std::string, double>& lengths) {
    const Grid& grid = mesh_.grid();
    const Vector way = to - from;
    const double centre =
        dot(grid.lower + 0.5 * (grid.upper - grid.lower) - from, way) / dot(way, way);
    const double reach = norm(grid.upper - grid.lower) / 2 / norm(way);
    const double begin = std::max(0.0, centre - reach);
    const double span = std::min(1.0, centre + reach) - begin;
    const int parts =
        span > 0 ? std::max(8, static_cast<int>(std::ceil(4 * span * norm(way) / grid.h()))) : 0;
    for (int part = 0; part < parts; ++part) {
      if (const auto name = wall_at(own, from + (begin + span * (part + 0.5) / parts) * way,
                                    1 / norm(way) * way)) {
        lengths[*name] += span * norm(way) / parts;
      }
    }
  }

  std::optional<std::string> wall_at(const std::string& own, Point point, Vector along) {
    std::optional<std::string> found;
    for (const double side : {-gap_, gap_}) {
      const auto cell = mesh_.locate(point + side * Vector{-along.y, along.x});
      for (const Face& face : cell ? walls_of(*cell) : std::span<const Face>()) {
        const Vector offset = point - face.midpoint();
        if (found != own && std::abs(dot(offset, face.normal())) <= gap_ &&
            std::abs(cross(offset, face.normal())) <= face.length / 2 &&
            std::abs(dot(along, face.normal())) < 0.05) {
          found = mesh_.name(*face.boundary);
        }
      }
    }
    return found;
  }

  std::span<const Face> walls_of(CellId cell) {
    const auto [known, is_new] = walls_.try_emplace(cell);
    if (is_new) {
      std::ranges::copy_if(mesh_.faces(cell), std::back_inserter(known->second),
                           [](const Face& face) { return face.boundary.has_value(); });
    }
    return known->second;
  }

  const Mesh& mesh_;
  double gap_;
  std::map<CellId, std::vector<Face>> walls_;
};

/// Whether it does more than reflect, so that its length counts.
bool is_active(const BoundaryCondition& condition) {
  return std::visit([]<class Kind>(const Kind& /*any*/) { return !std::is_empty_v<Kind>; },
                    condition);
}

bool touches_side(const Shape& shape, const Grid& grid) {
  const double gap = flush_gap * grid.h();
  return std::ranges::any_of(straight_rings(shape, grid), [&](const Ring& ring) {
    return std::ranges::any_of(ring, [&](Point corner) {
      const auto [x, y] = placed_point(shape.placement, corner);
      return std::min({x - grid.lower.x, grid.upper.x - x, y - grid.lower.y, grid.upper.y - y}) <=
             gap;
    });
  });
}

} // namespace

void warn_of_covered_walls(const Problem& problem, const Mesh& mesh,
                           const std::vector<Shape>& shapes, const WarningSink& warn) {
  constexpr double noticeable = 0.02;
  WallFinder finder(mesh);
  std::map<std::string, std::map<std::string, double>> all; // by the shapes' name
  for (const Shape& shape : shapes) {
    const auto condition = problem.boundaries.find(shape.name);
    if (shape.role != Role::interface && condition != problem.boundaries.end() &&
        (is_active(condition->second) || touches_side(shape, mesh.grid()))) {
      for (const auto& [name, length] : finder.lengths_along(shape)) {
        all[shape.name][name] += length;
      }
    }
  }
  for (auto& [name, lengths] : all) {
    const BoundaryCondition& own = problem.boundaries.at(name);
    const double kept = lengths[name];
    for (const auto& [other, length] : lengths) {
      if (other == name || length <= noticeable * kept) {
        continue;
      }
      if (std::ranges::count(detail::box_names, other) > 0) {
        if (!problem.boundaries.contains(other) && problem.default_boundary &&
            problem.default_boundary->index() != own.index()) {
          warn(fmt::format(
              R"(a length of {:.2g} of the outline of '{}' lies on the side '{}' of the box. There )"
              R"(the side's condition holds, which is the default "{}", and not "{}"; give '{}' a )"
              "condition of its own, or make the box larger",
              length, name, other, name_of(*problem.default_boundary), name_of(own), other));
        }
      } else if (is_active(own) && std::ranges::count(shapes, other, &Shape::name) > 0) {
        warn(fmt::format(
            "'{}' is flush with '{}', which buries {:.0f}% of it: a length of {:.2g} is left, "
            "of {:.2g}. Make it a stretch of that wall, with [patches]",
            name, other, 100 * length / (length + kept), kept, length + kept));
      }
    }
  }
}

} // namespace kerf
