#include "convert.hpp"

#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"
#include "../read/words.hpp"
#include "local_projection.hpp"

namespace kerf {
namespace {

/// An edge is straight in degrees. In pieces this long, it is followed to about a metre.
constexpr double longest_map_step = 0.05;

class RingProjector {
public:
  explicit RingProjector(Point origin) : projection_(origin) {}

  Ring project(const Ring& ring) {
    Ring projected;
    for (std::size_t k = 0; k < ring.size(); ++k) {
      projected.push_back(project(ring[k]));
      // The same points in both directions, for borders that two polygons share.
      const Point next = ring[(k + 1) % ring.size()];
      const bool backwards = std::pair(next.x, next.y) < std::pair(ring[k].x, ring[k].y);
      const Point start = backwards ? next : ring[k];
      const Vector way = (backwards ? ring[k] : next) - start;
      const Vector along{std::remainder(way.x, 360), way.y};
      const double steps = std::ceil(std::min(norm(along), 360.0) / longest_map_step);
      for (int step = 1; step < steps; ++step) {
        projected.push_back(project(start + (backwards ? steps - step : step) / steps * along));
      }
    }
    return projected;
  }

  [[nodiscard]] double greatest_stretch() const { return greatest_stretch_; }

private:
  Point project(Point point) {
    check_point_count(++count_);
    const auto [metres, stretch] = projection_.project(point);
    greatest_stretch_ = std::max(greatest_stretch_, stretch);
    return metres;
  }

  LocalProjection projection_;
  double greatest_stretch_ = 1;
  std::size_t count_ = 0;
};

} // namespace

Point middle_of_map(const Region& region) {
  const double first = region.polygons.front().outer.front().x;
  Box box = empty_box;
  for (const Polygon& polygon : region.polygons) {
    for (const Point point : polygon.outer) {
      grow_box(box, Point{first + std::remainder(point.x - first, 360), point.y});
    }
  }
  // In few digits, to be copied into a case.
  const auto rounded = [](double degrees) { return std::round(degrees * 1e9) / 1e9; };
  return {rounded(std::remainder((box.lower.x + box.upper.x) / 2, 360)),
          rounded((box.lower.y + box.upper.y) / 2)};
}

Region projected_region(Region region, Point origin, const WarningSink& warn) {
  for (const Polygon& polygon : region.polygons) {
    for_each_ring(polygon, [](const Ring& ring) {
      std::ranges::for_each(ring, [](Point point) { check_degrees(point, "the point"); });
    });
  }
  RingProjector projection(origin);
  for (Polygon& polygon : region.polygons) {
    for_each_ring(polygon, [&](Ring& ring) { ring = projection.project(ring); });
    tolerate_round_off(polygon);
  }
  if (projection.greatest_stretch() > 1.01) {
    warn(fmt::format("the projection stretches lengths by up to {:.1f}%, far from its origin {}",
                     100 * (projection.greatest_stretch() - 1), point_text(origin)));
  }
  return region;
}

} // namespace kerf
