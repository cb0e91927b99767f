#include "viewport.hpp"

#include <kerf/mesh/picture.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

/// The part of a ring where `side` × (coordinate − limit) is not positive.
Ring ring_within(const Ring& ring, double Point::* axis, double limit, double side) {
  Ring kept;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Point from = k > 0 ? ring[k - 1] : ring.back();
    const double before = side * (from.*axis - limit);
    const double after = side * (ring[k].*axis - limit);
    if ((before > 0) != (after > 0)) {
      kept.push_back(from + before / (before - after) * (ring[k] - from));
      kept.back().*axis = limit;
    }
    if (after <= 0) {
      kept.push_back(ring[k]);
    }
  }
  return kept;
}

} // namespace

std::array<int, 2> pixels_for_box(const Box& box, int pixels) {
  const Vector size = box.upper - box.lower;
  if (size.x <= 0 || size.y <= 0 || !std::isnormal(size.x * size.y)) {
    throw InputError(fmt::format("cannot show the box from ({}, {}) to ({}, {}): its upper corner "
                                 "must be right of and above its lower corner",
                                 box.lower.x, box.lower.y, box.upper.x, box.upper.y));
  }
  if (pixels < 1 || pixels > max_picture_pixels) {
    throw InputError(fmt::format("a picture has from 1 to {} pixels a side, not {}",
                                 max_picture_pixels, pixels));
  }
  const auto count = [&](double length) {
    return std::max(1, static_cast<int>(std::lround(length / std::max(size.x, size.y) * pixels)));
  };
  return {count(size.x), count(size.y)};
}

Viewport::Viewport(const Box& shown, std::array<int, 2> pixels, double top)
    : shown_(shown), x_ticks_(linear_ticks(shown.lower.x, shown.upper.x, pixels[0], true)),
      y_ticks_(linear_ticks(shown.lower.y, shown.upper.y, pixels[1], false)),
      scale_{pixels[0] / (shown.upper.x - shown.lower.x),
             pixels[1] / (shown.upper.y - shown.lower.y)} {
  area_.lower = {std::ceil(std::max(widest_label(y_ticks_), overhang()) + 28), top};
  area_.upper = {area_.lower.x + pixels[0], top + pixels[1]};
}

Point Viewport::to_canvas(Point point) const {
  return {area_.lower.x + scale_.x * (point.x - shown_.lower.x),
          area_.upper.y - scale_.y * (point.y - shown_.lower.y)};
}

bool Viewport::shows(Point point, Vector reach) const {
  return point.x >= shown_.lower.x - reach.x && point.x <= shown_.upper.x + reach.x &&
         point.y >= shown_.lower.y - reach.y && point.y <= shown_.upper.y + reach.y;
}

void Viewport::trace(Canvas& canvas, const Ring& ring) const {
  Ring points;
  for (const Point point : ring) {
    const Point at = to_canvas(point);
    if (points.empty() ||
        std::abs(at.x - points.back().x) + std::abs(at.y - points.back().y) > 0.5) {
      points.push_back(at);
    }
  }
  // Cairo's coordinates overflow in a deep zoom. The edges that this adds are out of sight.
  constexpr double margin = 8;
  for (const auto axis : {&Point::x, &Point::y}) {
    points = ring_within(points, axis, area_.lower.*axis - margin, -1);
    points = ring_within(points, axis, area_.upper.*axis + margin, 1);
  }
  if (points.size() == 1) { // a body smaller than a pixel still gets a dot
    points.push_back(points.front() + Vector{0.25, 0});
  }
  if (!points.empty()) {
    canvas.polygon(points);
  }
}

} // namespace kerf
