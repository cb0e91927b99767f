#include "../curves/planar.hpp"
#include "first_row.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// The rows between the marks 999 999 (MSES) or 9999.9 9999.9 (JavaFoil).
std::vector<PointRows> split_at_element_marks(PointRows rows) {
  const auto is_mark = [](const PointRow& row) {
    return row.point.x == row.point.y && (row.point.x == 999 || row.point.x == 9999.9);
  };
  // Among coordinates of that size, such a row is a point like any other.
  const auto is_large = [&](const PointRow& row) {
    return !is_mark(row) && std::min(row.point.x, row.point.y) > 500;
  };
  if (std::ranges::any_of(rows, is_large)) {
    return {rows};
  }
  std::vector<PointRows> sections;
  while (!rows.empty()) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if(rows, is_mark) - rows.begin());
    if (length > 0) {
      sections.push_back(rows.first(length));
    }
    rows = rows.subspan(std::min(length + 1, rows.size()));
  }
  return sections;
}

/// Whether the first row is two whole numbers that lie far outside the other points.
bool starts_with_counts(PointRows rows) {
  const Point counts = rows.front().point;
  if (rows.size() < 7 || std::min(counts.x, counts.y) < 2 || counts.x != std::floor(counts.x) ||
      counts.y != std::floor(counts.y)) {
    return false;
  }
  Box box = empty_box;
  for (const PointRow& row : rows.subspan(1)) {
    grow_box(box, row.point);
  }
  const bool adds_up = std::abs(counts.x + counts.y - static_cast<double>(rows.size() - 1)) <= 1;
  const bool lies_apart = norm(counts - box.lower) > 3 * longer_side(box);
  return (adds_up && lies_apart) ||
         (second_surface(rows.subspan(1)) && (adds_up || counts.y > box.upper.y));
}

void append_elements(PointRows rows, std::vector<std::vector<PointRow>>& elements,
                     const WarningSink& warn) {
  std::optional<PointRow> counts;
  if (starts_with_counts(rows)) {
    counts = rows.front();
    rows = rows.subspan(1);
  } else {
    rows = without_numeric_title(rows, warn);
  }
  const std::optional<std::size_t> second = second_surface(rows);
  if (!second) {
    for (const PointRows loop : split_into_loops(rows, warn)) {
      elements.emplace_back(loop.begin(), loop.end());
      if (const auto open = describe_open_curve(loop)) {
        throw InputError(*open + "; if a straight edge is meant, end with the first point");
      }
    }
    return;
  }
  const Point found{static_cast<double>(*second), static_cast<double>(rows.size() - *second)};
  if (counts && counts->point != found) {
    warn(fmt::format("line {}: the counts are {} and {}, but the surfaces have {} and {} points; "
                     "all points are used",
                     counts->line, counts->point.x, counts->point.y, found.x, found.y));
  }
  elements.push_back(joined_surfaces(rows, *second));
}

} // namespace

Region read_airfoil(std::string_view text, Declarations& declared, const WarningSink& warn) {
  const PointTable table = read_point_table(text, warn);
  declared.units = table.units;
  std::vector<std::vector<PointRow>> elements;
  for (const PointRows section : split_at_element_marks(table.rows)) {
    append_elements(section, elements, warn);
  }
  if (elements.empty()) {
    throw line_error(table.rows.front().line, "there is a mark between elements, but no element");
  }
  return region_of_loops({elements.begin(), elements.end()}, LoopOverlap::unite, warn);
}

} // namespace kerf
