#pragma once

#include <kerf/geometry/shape.hpp>

#include <cstdint>
#include <string_view>

namespace kerf {

/// What stands between a row of coordinates and the one before it.
enum class RowBreak : std::uint8_t {
  none,
  possible, ///< A blank line, a comment or a name, which may or may not start a loop.
  certain   ///< A new value in a column that numbers the loops.
};

struct PointRow {
  Point point;
  std::size_t line = 0;
  RowBreak before = RowBreak::none;
};

/// The points of a table of numbers, whatever its separator, titles, header and comments.
std::vector<PointRow> read_point_rows(std::string_view text, const WarningSink& warn);

} // namespace kerf
