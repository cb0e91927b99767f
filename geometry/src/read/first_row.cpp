#include "first_row.hpp"

#include "../curves/planar.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

bool is_whole_point(Point point) {
  return point.x == std::floor(point.x) && point.y == std::floor(point.y);
}

/// The first loop, as far as the rows themselves show it.
PointRows leading_loop(PointRows rows) {
  for (std::size_t k = 2; k < rows.size(); ++k) {
    if (rows[k].before == RowBreak::certain ||
        (rows[k].before == RowBreak::possible && rows[k - 1].point == rows.front().point)) {
      return rows.first(k);
    }
  }
  return rows;
}

} // namespace

PointRows without_numeric_title(PointRows rows, const WarningSink& warn) {
  const Point first = rows.front().point;
  const auto repeats_first = [&](const PointRow& row) { return row.point == first; };
  if (rows.size() < 4 || rows[1].before == RowBreak::certain ||
      std::ranges::any_of(rows.subspan(1), repeats_first)) {
    return rows;
  }
  const Ring rest = points_of_rows(leading_loop(rows.subspan(1)));
  const Box box = box_round(rest);
  const double size = longer_side(box);
  const double distance = norm(first - Point{std::clamp(first.x, box.lower.x, box.upper.x),
                                             std::clamp(first.y, box.lower.y, box.upper.y)});
  const double gap = norm(rest.back() - rest.front());
  const auto counts_rows = [&](double count) {
    return count == static_cast<double>(rows.size() - 1) ||
           count == static_cast<double>(rest.size());
  };
  const bool may_count = is_whole_point(first) && std::min(first.x, first.y) >= 0 &&
                         (counts_rows(first.x) || counts_rows(first.y));
  // Were the row a corner, the outline would have a long spike of next to no width.
  const bool is_spike = rest.size() >= 4 && distance > 0.5 * size && gap < 0.02 * distance;
  const bool is_chord = rest.size() >= 7 && std::abs(box.lower.x) < 0.02 &&
                        std::abs(box.upper.x - 1) < 0.02 && size < 1.1;
  const auto remark = [&](std::string_view text) {
    warn(fmt::format("line {}: {} {}", rows.front().line, point_text(first), text));
  };
  if (may_count && rest.size() >= 4 && (gap == 0 || is_spike || (is_chord && distance > size))) {
    return rows.subspan(1);
  }
  if (is_whole_point(first) && (is_spike || (is_chord && distance > size && gap < 0.25 * size))) {
    remark("lies far from all other points, and is taken as a title");
    return rows.subspan(1);
  }
  double longest = gap;
  for (std::size_t k = 1; k < rest.size(); ++k) {
    longest = std::max(longest, norm(rest[k] - rest[k - 1]));
  }
  const double reach = std::min(norm(first - rest.front()), norm(first - rest.back()));
  if (reach > 2 * longest || (gap == 0 && reach > 0.1 * size) || (may_count && distance > size) ||
      (gap < 0.02 * reach && reach > 0.1 * size)) {
    remark("is out of character with the other points, but is used; if it is a count, a title or a "
           "reference point, put a # before it");
  }
  return rows;
}

} // namespace kerf
