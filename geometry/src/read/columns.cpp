#include "columns.hpp"

#include "cells.hpp"
#include "words.hpp"

#include <span>

namespace kerf {
namespace {

using ColumnNames = std::span<const std::string_view>;

/// The letters that a name starts with, in capitals.
std::string first_word(std::string_view name) {
  return ascii_upper(
      name.substr(0, std::ranges::find_if_not(name, is_ascii_letter) - name.begin()));
}

/// "x (mm)", "X/c", "x_coord" and "lon" all name X.
bool names_axis(std::string_view name, char axis) {
  const std::string word = first_word(name);
  const std::string whole = ascii_upper(name);
  if (word == std::string{axis} || whole.ends_with(std::string{'_', axis}) ||
      whole.ends_with(std::string{' ', axis})) {
    return true;
  }
  return axis == 'X' ? is_one_of(word, {"LON", "LNG", "LONG", "LONGITUDE", "EAST", "EASTING"})
                     : axis == 'Y' && is_one_of(word, {"LAT", "LATITUDE", "NORTH", "NORTHING"});
}

/// The letters and digits of a name, without its unit.
std::string bare_name(std::string_view name) {
  std::string bare = ascii_upper(name.substr(0, name.find_first_of("([/")));
  std::erase_if(bare, [](char c) { return !is_ascii_letter(c) && !is_ascii_digit(c); });
  return bare;
}

bool names_paraview_axis(std::string_view name, char axis) {
  return bare_name(name) == "POINTS" + std::to_string(axis - 'X');
}

bool names_bare_axis(std::string_view name, char axis) {
  return bare_name(name) == std::string{axis};
}

/// "x", "x2", "yu", "y_lower", "upper x", or "upper" for y.
bool names_axis_of_curve(std::string_view name, char axis) {
  std::string rest = bare_name(name);
  if (rest.starts_with(axis) || rest.ends_with(axis)) {
    rest.erase(rest.starts_with(axis) ? 0 : rest.size() - 1, 1);
  } else if (axis != 'Y' || rest.size() < 3 || is_ascii_digit(rest.front())) {
    return false;
  }
  return std::ranges::all_of(rest, is_ascii_digit) ||
         is_one_of(rest, {"U", "L", "UP", "LO", "LOW", "UPPER", "LOWER", "TOP", "BOT", "BOTTOM"});
}

using AxisTest = bool (*)(std::string_view name, char axis);

std::vector<std::size_t> columns_of(ColumnNames names, char axis, AxisTest test) {
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (test(names[k], axis)) {
      columns.push_back(k);
    }
  }
  return columns;
}

std::optional<TableHeader> single_curve(ColumnNames names, AxisTest test) {
  const auto x = columns_of(names, 'X', test);
  const auto y = columns_of(names, 'Y', test);
  const auto z = columns_of(names, 'Z', test);
  if (x.size() != 1 || y.size() != 1 || x == y) {
    return std::nullopt;
  }
  return TableHeader{{{x[0], y[0]}}, z.size() == 1 ? std::optional(z[0]) : std::nullopt};
}

std::optional<TableHeader> several_curves(ColumnNames names) {
  const auto x = columns_of(names, 'X', names_axis_of_curve);
  const auto y = columns_of(names, 'Y', names_axis_of_curve);
  if (y.size() < 2 || (x.size() != y.size() && (x.size() != 1 || y.size() != 2))) {
    return std::nullopt;
  }
  TableHeader header;
  for (std::size_t k = 0; k < y.size(); ++k) {
    header.pairs.push_back({x[k % x.size()], y[k]});
  }
  return header;
}

/// pandas numbers the columns that have no names, after one for its index.
std::optional<TableHeader> numbered_columns(ColumnNames names) {
  const std::vector<std::string_view> numbered{"", "0", "1", "2"};
  if (names.size() < 3 || names.size() > 4 ||
      !std::ranges::equal(names, std::span(numbered).first(names.size()))) {
    return std::nullopt;
  }
  return TableHeader{{{1, 2}}, names.size() == 4 ? std::optional<std::size_t>(3) : std::nullopt};
}

/// Of "x (mm)", "x [mm]" or "x_mm".
std::optional<LengthUnit> unit_in_name(std::string_view name) {
  name = name.substr(0, name.find_last_not_of(")] ") + 1);
  const std::size_t mark = name.find_last_of("([_/");
  const std::string_view word =
      mark == std::string_view::npos ? "" : trim_blanks(name.substr(mark + 1));
  for (const auto& [text, unit] : length_units()) {
    if (text == (word == "µm" || word == "μm" ? "um" : word)) {
      return unit;
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<TableHeader> parse_header(std::string_view line, char separator) {
  line.remove_prefix(std::min(line.find_first_not_of("#%!/ "), line.size()));
  std::vector<std::string_view> cells;
  split_cells(line, separator, cells);
  std::vector<std::string_view> names;
  for (const std::string_view cell : cells) {
    if (separator != ' ' || !(cell.starts_with('(') || cell.starts_with('['))) {
      names.push_back(cell);
    } else if (!names.empty() && !names.back().empty()) { // a unit belongs to the name before it
      names.back() = {names.back().begin(), cell.end()};
    }
  }
  std::optional<TableHeader> header = single_curve(names, names_paraview_axis);
  header = header ? header : single_curve(names, names_axis);
  header = header ? header : several_curves(names);
  header = header ? header : single_curve(names, names_bare_axis);
  header = header ? header : numbered_columns(names);
  if (header) {
    const auto [x, y] = header->pairs.front();
    header->units =
        unit_in_name(names[x]) == unit_in_name(names[y]) ? unit_in_name(names[x]) : std::nullopt;
    header->names = std::move(names);
  }
  return header;
}

LabelKind label_kind(std::string_view name) {
  const std::string word = first_word(name);
  if (is_one_of(word, {"RING", "LOOP", "PART", "ELEMENT", "POLYGON", "BODY"})) {
    return LabelKind::loop;
  }
  if (is_one_of(word, {"SURFACE", "SIDE", "EDGE", "SEGMENT", "WALL", "BOUNDARY", "BC"})) {
    return LabelKind::part_of_loop;
  }
  return bare_name(name).ends_with("ID") ||
                 is_one_of(word, {"SHAPE", "FEATURE", "GROUP", "CONTOUR", "ISLAND"})
             ? LabelKind::identifier
             : LabelKind::unknown;
}

} // namespace kerf
