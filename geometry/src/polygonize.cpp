#include <kerf/geometry/polygonize.hpp>

#include "contour/contour.hpp"
#include "curves/circle.hpp"
#include "curves/planar.hpp"
#include "scale.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

Region region_inside(Ring ring) {
  Region region;
  region.polygons.push_back({std::move(ring), {}});
  return region;
}

/// Turns each kind of outline into polygons, in the shape's own coordinates.
class Polygonizer {
public:
  Polygonizer(const Shape& shape, const Grid& grid, int degree)
      : shape_(shape), grid_(grid), degree_(degree) {}

  Region operator()(const HalfPlane& /*unbounded*/) const {
    throw InputError("a half plane has no polygon");
  }
  Region operator()(const Polygon& polygon) const { return {{polygon}}; }
  Region operator()(const Region& region) const { return region; }

  Region operator()(const Rectangle& rectangle) const {
    const auto [lower, upper] = rectangle;
    if (!(lower.x < upper.x) || !(lower.y < upper.y)) {
      throw InputError(fmt::format(
          "a rectangle's lower corner ({}, {}) must be left of and below its upper corner ({}, {})",
          lower.x, lower.y, upper.x, upper.y));
    }
    return region_inside({lower, {upper.x, lower.y}, upper, {lower.x, upper.y}});
  }

  Region operator()(const Circle& circle) const {
    if (!(circle.radius > 0) || !std::isfinite(circle.radius)) {
      throw InputError(fmt::format("a circle's radius must be positive, not {}", circle.radius));
    }
    if (!std::isfinite(circle.center.x) || !std::isfinite(circle.center.y)) {
      throw InputError(fmt::format("a circle's center must be finite, not ({}, {})",
                                   circle.center.x, circle.center.y));
    }
    return region_inside(circle_ring(circle, tolerance(2 * circle.radius)));
  }

  Region operator()(const Drawing& drawing) const {
    return drawing.flatten(tolerance(drawing.size.value_or(longer_side(drawing.bounds))));
  }

  Region operator()(const LevelSet& level_set) const {
    const double size = longer_side({grid_.lower, grid_.upper});
    return contour_level_set(level_set, shape_.placement, grid_, placed_tolerance(size));
  }

private:
  /// For a curve `size` across; both are lengths before the placement.
  [[nodiscard]] double tolerance(double size) const {
    const double scale = detail::greatest_scale(shape_.placement);
    return placed_tolerance(scale * size) / scale;
  }

  [[nodiscard]] double placed_tolerance(double placed_size) const {
    return shape_.tolerance.value_or(default_tolerance(grid_, degree_, placed_size));
  }

  const Shape& shape_;
  const Grid& grid_;
  int degree_;
};

} // namespace

double default_tolerance(const Grid& grid, int degree, double size) {
  const double resolution = std::min(grid.h() / size, 0.125);
  return std::min(size * std::max(1e-10, 0.05 * std::pow(resolution, degree + 2)), grid.h() / 100);
}

Region polygonize(const Shape& shape, const Grid& grid, int degree) {
  if (shape.tolerance && (*shape.tolerance <= 0 || !std::isfinite(*shape.tolerance))) {
    throw InputError(fmt::format("the tolerance must be positive, not {}", *shape.tolerance));
  }
  detail::check_scale(std::abs(shape.placement.scale)); // only its size matters here
  return std::visit(Polygonizer(shape, grid, degree), shape.outline);
}

} // namespace kerf
