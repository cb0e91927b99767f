#include "tidy.hpp"

#include "../curves/planar.hpp"

namespace kerf {
namespace {

/// The nearest multiple of a power of ten far above the noise, if the value is within the noise.
std::optional<double> short_decimal_near(double value, double noise) {
  const double places = std::floor(-std::log10(noise)) - 4;
  if (places < 0 || places > 22) { // beyond which powers of ten are not exact
    return std::nullopt;
  }
  const double power = std::round(std::pow(10, places));
  const double rounded = std::round(value * power) / power + 0.0;
  return std::abs(rounded - value) <= noise ? std::optional(rounded) : std::nullopt;
}

Ring without_straight_vertices(const Ring& ring, double noise) {
  const auto is_straight = [&](Point before, Point point, Point after) {
    return distance_to_segment(point, before, after) <= noise;
  };
  Ring kept;
  for (const Point point : ring) {
    while (kept.size() >= 2 && is_straight(kept[kept.size() - 2], kept.back(), point)) {
      kept.pop_back();
    }
    kept.push_back(point);
  }
  while (kept.size() > 3) {
    if (is_straight(kept[kept.size() - 2], kept.back(), kept.front())) {
      kept.pop_back();
    } else if (is_straight(kept.back(), kept.front(), kept[1])) {
      kept.erase(kept.begin());
    } else {
      break;
    }
  }
  return kept;
}

/// Where the lines a → b and c → d meet, if that is at short decimals close to b and c.
std::optional<Point> exact_corner(Point a, Point b, Point c, Point d, double noise, double grain) {
  const Point meet = b + cross(c - b, d - c) / cross(b - a, d - c) * (b - a);
  if (!(norm(meet - b) <= grain && norm(meet - c) <= grain)) {
    return std::nullopt;
  }
  const auto x = short_decimal_near(meet.x, noise);
  const auto y = short_decimal_near(meet.y, noise);
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

Ring with_sharp_corners(Ring ring, double noise, double grain) {
  const auto long_edge =
      std::ranges::adjacent_find(ring, [&](Point a, Point b) { return norm(b - a) > grain; });
  if (long_edge == ring.end()) {
    return ring;
  }
  std::ranges::rotate(ring, long_edge + 1);
  Ring sharp;
  for (std::size_t first = 0, last = 0; first < ring.size(); first = ++last) {
    while (last + 1 < ring.size() && norm(ring[last + 1] - ring[first]) <= grain) {
      ++last;
    }
    const Point before = ring[(first + ring.size() - 1) % ring.size()];
    const Point after = ring[(last + 1) % ring.size()];
    const auto corner = first < last
                            ? exact_corner(before, ring[first], ring[last], after, noise, grain)
                            : std::nullopt;
    if (corner) {
      sharp.push_back(*corner);
    } else {
      std::ranges::copy(std::span(ring).subspan(first, last + 1 - first),
                        std::back_inserter(sharp));
    }
  }
  return sharp;
}

} // namespace

Ring tidy_contour(const Ring& ring, const Box& box, double noise, double grain) {
  Ring tidy = with_sharp_corners(without_straight_vertices(ring, noise), noise, grain);
  for (Point& point : tidy) {
    for (const auto axis : {&Point::x, &Point::y}) {
      if (point.*axis != box.lower.*axis && point.*axis != box.upper.*axis) {
        point.*axis = short_decimal_near(point.*axis, noise).value_or(point.*axis);
      }
    }
  }
  return tidy;
}

} // namespace kerf
