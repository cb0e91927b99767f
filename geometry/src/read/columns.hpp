#pragma once

#include <kerf/geometry/units.hpp>

#include <optional>

namespace kerf {

/// What a table's header says of its columns.
struct TableHeader {
  struct Pair {
    std::size_t x = 0;
    std::size_t y = 0;
  };

  std::vector<Pair> pairs; ///< Several, if curves stand side by side.
  std::optional<std::size_t> z{};
  std::vector<std::string_view> names{};
  std::optional<LengthUnit> units{};
};

/// Nothing unless the line names columns for x and y.
std::optional<TableHeader> parse_header(std::string_view line, char separator);

/// What a column's name promises of a change in its value.
enum class LabelKind : std::uint8_t { loop, identifier, unknown, part_of_loop };

LabelKind label_kind(std::string_view name);

} // namespace kerf
