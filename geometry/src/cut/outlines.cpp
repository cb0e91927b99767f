#include "outlines.hpp"

#include "budget.hpp"
#include "placement.hpp"

#include <kerf/geometry/limits.hpp>
#include <kerf/geometry/polygonize.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf::detail {
namespace {

/// The outer ring, then the holes.
using ExactPolygon = std::vector<std::vector<ExactPoint>>;

void check_shape_name(const std::string& name) {
  if (std::ranges::find(box_names, name) != box_names.end()) {
    throw InputError("left, right, bottom and top name the sides of the box; choose another name");
  }
}

void check_finite_ring(const Ring& ring) {
  for (std::size_t k = 0; k < ring.size(); ++k) {
    if (!std::isfinite(ring[k].x) || !std::isfinite(ring[k].y)) {
      throw InputError(fmt::format("point {} of a ring is ({}, {}), which is not finite", k + 1,
                                   ring[k].x, ring[k].y));
    }
  }
}

/// Checks a shape and enters it in the budget. A half plane gives no polygons.
Region checked_region(const Shape& shape, const ExactGrid& exact_grid, int degree, bool wraps,
                      Budget& budget) {
  check_shape_name(shape.name);
  const Placer placer(shape.placement, exact_grid);
  if (std::holds_alternative<HalfPlane>(shape.outline)) {
    budget.add_line();
    return {};
  }
  Region region = polygonize(shape, exact_grid.grid, degree);
  for (const Polygon& polygon : region.polygons) {
    check_finite_ring(polygon.outer);
    std::ranges::for_each(polygon.holes, check_finite_ring);
    budget.add(polygon, placer, wraps);
  }
  return region;
}

ExactPolygon place_polygon(const Polygon& polygon, const Placer& placer) {
  ExactPolygon placed;
  const auto place_ring = [&](const Ring& ring) {
    auto& points = placed.emplace_back();
    points.reserve(ring.size());
    for (const Point point : ring) {
      points.push_back(placer(point));
    }
  };
  place_ring(polygon.outer);
  std::ranges::for_each(polygon.holes, place_ring);
  return placed;
}

void append_polygon(Outlines& outlines, ExactPolygon polygon, const PlacedPolygon& entry) {
  const ExactPoint& shift = entry.shift;
  for (auto& ring : polygon) {
    const Id begin = id_count(outlines.points);
    for (ExactPoint& point : ring) {
      for (const std::size_t axis : {0U, 1U}) {
        if (shift[axis] != 0) {
          point[axis] += shift[axis];
        }
      }
      outlines.points.push_back(std::move(point));
    }
    outlines.rings.push_back(
        {begin, id_count(outlines.points), id_count(outlines.polygons), &ring != &polygon.front()});
  }
  outlines.polygons.push_back(entry);
}

bool is_upright_rectangle(const ExactPolygon& polygon) {
  const auto& p = polygon.front();
  const auto starts_along = [&](std::size_t a, std::size_t b) {
    return p[0][b] == p[1][b] && p[1][a] == p[2][a] && p[2][b] == p[3][b] && p[3][a] == p[0][a];
  };
  return polygon.size() == 1 && p.size() == 4 && (starts_along(0, 1) || starts_along(1, 0));
}

/// The copies of a polygon that meet the box in one direction.
struct Periods {
  Integer first = 0;
  Integer count = 1;
};

/// A rectangle that goes all the way round needs no copies, and is cut down to one period.
Periods wrap_along(ExactPolygon& polygon, std::size_t axis, int cells) {
  auto& outer = polygon.front();
  Rational low = outer.front()[axis];
  Rational high = low;
  for (const auto& ring : polygon) {
    for (const ExactPoint& point : ring) {
      low = std::min(low, point[axis]);
      high = std::max(high, point[axis]);
    }
  }
  if (high - low >= cells && is_upright_rectangle(polygon)) {
    for (ExactPoint& point : outer) {
      point[axis] = point[axis] == low ? -1 : cells + 1;
    }
    return {};
  }
  const Integer first = -round_down(high / cells);
  return {first, round_down(1 - low / cells) - first + 1};
}

void append_wrapped(Outlines& outlines, ExactPolygon polygon, Id shape, Filling filling,
                    const Grid& grid) {
  std::array<Periods, 2> periods;
  for (const std::size_t axis : {0U, 1U}) {
    if (grid.periodic[axis] && !polygon.front().empty()) {
      periods[axis] = wrap_along(polygon, axis, grid.cells[axis]);
    }
  }
  if (periods[0].count * periods[1].count > max_periodic_copies) {
    throw InputError(fmt::format("it would wrap round the periodic box more than {} times",
                                 max_periodic_copies));
  }
  const long columns = periods[0].count.get_si();
  const auto shift = [&](long copy) -> ExactPoint {
    return {Rational((periods[0].first + copy % columns) * grid.cells[0]),
            Rational((periods[1].first + copy / columns) * grid.cells[1])};
  };
  for (long copy = 1; copy < columns * periods[1].count; ++copy) {
    append_polygon(outlines, polygon, {shape, shift(copy), filling});
  }
  append_polygon(outlines, std::move(polygon), {shape, shift(0), filling});
}

void append_shape(Outlines& outlines, const Shape& shape, Id position, const Region& region,
                  const ExactGrid& exact_grid) {
  const Placer placer(shape.placement, exact_grid);
  if (const auto* half_plane = std::get_if<HalfPlane>(&shape.outline)) {
    append_polygon(outlines, ExactPolygon(1, placer.clip(*half_plane)), {position, {}});
  }
  for (const Polygon& polygon : region.polygons) {
    if (outlines.shapes[position].bounded) {
      append_wrapped(outlines, place_polygon(polygon, placer), position, polygon.filling,
                     exact_grid.grid);
    } else {
      append_polygon(outlines, place_polygon(polygon, placer), {position, {}, polygon.filling});
    }
  }
}

/// Runs `work` on each shape, and blames that shape for any input error.
template <class Work> void for_each_shape(const std::vector<Shape>& shapes, const Work& work) {
  for (Id position = 0; position < shapes.size(); ++position) {
    try {
      work(shapes[position], position);
    } catch (const InputError& error) {
      throw shape_error(position, shapes[position].name, error.what());
    }
  }
}

} // namespace

ShapeError shape_error(std::size_t position, const std::string& name, const std::string& cause) {
  return {position, fmt::format("shape \"{}\": {}", name, cause)};
}

Outlines place_outlines(const ExactGrid& exact_grid, const std::vector<Shape>& shapes, int degree) {
  Outlines outlines;
  std::vector<Region> regions;
  Budget budget(exact_grid.grid);
  for_each_shape(shapes, [&](const Shape& shape, Id /*position*/) {
    const bool bounded = !std::holds_alternative<HalfPlane>(shape.outline) &&
                         !std::holds_alternative<LevelSet>(shape.outline);
    outlines.shapes.push_back({shape.name, shape.role, bounded});
    regions.push_back(checked_region(shape, exact_grid, degree, bounded, budget));
  });
  for_each_shape(shapes, [&](const Shape& shape, Id position) {
    append_shape(outlines, shape, position, regions[position], exact_grid);
  });
  return outlines;
}

} // namespace kerf::detail
