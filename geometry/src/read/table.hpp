#pragma once

#include <kerf/geometry/shape.hpp>
#include <kerf/geometry/units.hpp>

#include <cstdint>
#include <string_view>

namespace kerf {

/// What stands between a row of coordinates and the one before it.
enum class RowBreak : std::uint8_t {
  none,
  possible, ///< A blank line, a comment or a name, which may or may not start a loop.
  certain   ///< A new value in a column that tells loops apart, or a row of NaN.
};

struct PointRow {
  Point point;
  std::size_t line = 0;
  RowBreak before = RowBreak::none;
};

struct PointTable {
  std::vector<PointRow> rows;
  std::optional<DeclaredUnit> units{}; ///< If the header gives them.
};

/// The points of a table of numbers, whatever its separator, titles, header and comments.
PointTable read_point_table(std::string_view text, const WarningSink& warn);

} // namespace kerf
