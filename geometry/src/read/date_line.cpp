#include "date_line.hpp"

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

void gather_longitudes(std::span<Point* const> points) {
  const auto jumps = [](const Point* a, const Point* b) { return std::abs(a->x - b->x) > 180; };
  const auto is_on_earth = [](const Point* point) { return std::abs(point->x) <= 360; };
  if (std::ranges::adjacent_find(points, jumps) == points.end() ||
      !std::ranges::all_of(points, is_on_earth)) {
    return;
  }
  const double meridian = std::remainder(points.front()->x, 360);
  for (Point* point : points) {
    point->x -= 360 * std::round((point->x - meridian) / 360);
  }
}

} // namespace

void join_across_date_line(std::span<PointRow> rows) {
  std::vector<Point*> points(rows.size());
  std::ranges::transform(rows, points.begin(), [](PointRow& row) { return &row.point; });
  gather_longitudes(points);
}

void join_across_date_line(std::span<Ring> rings) {
  std::vector<Point*> points;
  for (Ring& ring : rings) {
    std::ranges::transform(ring, std::back_inserter(points), [](Point& point) { return &point; });
  }
  gather_longitudes(points);
}

} // namespace kerf
