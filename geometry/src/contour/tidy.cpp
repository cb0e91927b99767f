#include "tidy.hpp"

#include "../curves/planar.hpp"

#include <ranges>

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

/// The corner that the vertices `cut` take off between two straight edges, if it is at short
/// decimals and they are within `grain` of it.
std::optional<Point> exact_corner(Point before, std::span<const Point> cut, Point after,
                                  double noise, double grain) {
  const Vector in = cut.front() - before;
  const Vector out = after - cut.back();
  const Vector across = cut.back() - cut.front();
  const Point meet = cut.front() + cross(across, out) / cross(in, out) * in;
  const auto is_close = [&](Point point) {
    return distance_to_segment(point, cut.front(), cut.back()) <= grain;
  };
  if (norm(across) >= std::min(norm(in), norm(out)) || !is_close(meet) ||
      !std::ranges::all_of(cut, is_close)) {
    return std::nullopt;
  }
  const auto x = short_decimal_near(meet.x, noise);
  const auto y = short_decimal_near(meet.y, noise);
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

Ring with_sharp_corners(Ring ring, double noise, double grain) {
  constexpr std::size_t longest_cut = 4;
  const auto edge_into = [&](std::size_t k) {
    return norm(ring[k] - (k > 0 ? ring[k - 1] : ring.back()));
  };
  const std::size_t start =
      std::ranges::max(std::views::iota(std::size_t{0}, ring.size()), {}, edge_into);
  std::ranges::rotate(ring, ring.begin() + static_cast<std::ptrdiff_t>(start));
  Ring sharp;
  for (std::size_t first = 0; first < ring.size(); ++first) {
    const Point before = first > 0 ? ring[first - 1] : ring.back();
    sharp.push_back(ring[first]);
    for (std::size_t count = 2; count <= longest_cut && first + count <= ring.size(); ++count) {
      if (const auto corner = exact_corner(before, std::span(ring).subspan(first, count),
                                           ring[(first + count) % ring.size()], noise, grain)) {
        sharp.back() = *corner;
        first += count - 1;
        break;
      }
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
