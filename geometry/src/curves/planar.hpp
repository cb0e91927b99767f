#pragma once

#include <kerf/geometry/shape.hpp>

#include <algorithm>
#include <limits>
#include <numbers>
#include <span>

// Plane geometry in doubles, for what comes before the exact cut.

namespace kerf {

inline constexpr Box empty_box{
    {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()},
    {-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()}};

inline void grow_box(Box& box, const Box& other) {
  box.lower = {std::min(box.lower.x, other.lower.x), std::min(box.lower.y, other.lower.y)};
  box.upper = {std::max(box.upper.x, other.upper.x), std::max(box.upper.y, other.upper.y)};
}

inline void grow_box(Box& box, Point point) { grow_box(box, Box{point, point}); }

inline Box box_round(std::span<const Point> points) {
  Box box = empty_box;
  for (const Point point : points) {
    grow_box(box, point);
  }
  return box;
}

inline bool box_holds(const Box& box, Point point) {
  return point.x >= box.lower.x && point.x <= box.upper.x && point.y >= box.lower.y &&
         point.y <= box.upper.y;
}

inline bool boxes_meet(const Box& a, const Box& b) {
  return a.lower.x <= b.upper.x && b.lower.x <= a.upper.x && a.lower.y <= b.upper.y &&
         b.lower.y <= a.upper.y;
}

inline double longer_side(const Box& box) {
  return std::max(box.upper.x - box.lower.x, box.upper.y - box.lower.y);
}

/// The largest size of a coordinate in the box.
inline double box_magnitude(const Box& box) {
  return std::max({-box.lower.x, -box.lower.y, box.upper.x, box.upper.y});
}

/// About the spacing of doubles in the box.
inline double round_off_in(const Box& box) {
  return std::numeric_limits<double>::epsilon() * box_magnitude(box);
}

constexpr Vector turned_left(Vector vector) { return {-vector.y, vector.x}; }

/// The unit vector at an angle, exact at multiples of 90 degrees.
inline Vector unit_at_degrees(double degrees) {
  int quarters = 0;
  const double rest = std::remquo(degrees, 90.0, &quarters) * std::numbers::pi / 180;
  Vector unit{std::cos(rest), std::sin(rest)};
  for (int turn = 0; turn < (quarters & 3); ++turn) {
    unit = turned_left(unit);
  }
  return unit;
}

inline double distance_to_segment(Point point, Point from, Point to) {
  const Vector along = to - from;
  const double squared = dot(along, along);
  const double share = squared > 0 ? std::clamp(dot(point - from, along) / squared, 0.0, 1.0) : 0;
  return norm(point - from - share * along);
}

template <class AnyPolygon, class Visit>
void for_each_ring(AnyPolygon& polygon, const Visit& visit) {
  visit(polygon.outer);
  std::ranges::for_each(polygon.holes, visit);
}

/// Positive for an anticlockwise ring.
inline double shoelace_area(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k) {
    twice += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  }
  return twice / 2;
}

/// Whether no triangle can be made of the points.
inline bool on_one_line(std::span<const Point> points) {
  const auto other = std::ranges::find_if(points, [&](Point p) { return p != points.front(); });
  return other == points.end() || std::ranges::all_of(points, [&](Point p) {
           return cross(*other - points.front(), p - points.front()) == 0;
         });
}

} // namespace kerf
