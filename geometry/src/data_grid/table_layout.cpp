#include "../read/words.hpp"
#include "number_table.hpp"
#include "point_lattice.hpp"

#include <fmt/format.h>

#include <span>

// Tells a list of points from a matrix, and the labels that pandas adds from both.

namespace kerf {
namespace {

/// 0 for x and 1 for y, by the first word of a name in capitals: "X (M)", "LAT_DEG", "Y/X".
std::optional<std::size_t> axis_named(std::string_view name) {
  const std::string_view word(name.begin(), std::ranges::find_if_not(name, is_ascii_letter));
  if (word.size() < name.size() && is_ascii_digit(name[word.size()])) {
    return std::nullopt; // X1, X2 and so on count the columns of a matrix
  }
  if (is_one_of(word, {"X", "LON", "LONG", "LONGITUDE", "EAST", "EASTING"})) {
    return 0;
  }
  if (is_one_of(word, {"Y", "LAT", "LATITUDE", "NORTH", "NORTHING"})) {
    return 1;
  }
  return std::nullopt;
}

bool rises_or_falls(std::span<const double> values) {
  const auto is_always = [&](auto order) {
    return std::ranges::adjacent_find(values, std::not_fn(order)) == values.end();
  };
  return values.size() > 1 && (is_always(std::less()) || is_always(std::greater()));
}

InputError ambiguous_table(std::string_view doubt, std::string_view remedy) {
  return InputError(fmt::format("{}; {}, or set layout = \"matrix\" if all its numbers are values",
                                doubt, remedy));
}

/// `across` are the coordinates of the columns but the first, which holds those of the rows.
GridSamples matrix_with_axes(NumberTable table, std::vector<double> across, bool rows_are_x) {
  std::vector<double> down = table.column(0);
  if (!rises_or_falls(across) || !rises_or_falls(down)) {
    throw InputError(fmt::format("the coordinates in the first {} must rise or fall",
                                 rises_or_falls(across) ? "column" : "row"));
  }
  table.drop_column(0);
  if (rows_are_x) {
    return {.matrix = transposed(table.body), .x = std::move(down), .y = std::move(across)};
  }
  return {.matrix = std::move(table.body), .x = std::move(across), .y = std::move(down)};
}

/// The names but the first, if they are all numbers, as in a pivot table. Else empty.
std::vector<double> coordinates_in_names(const NumberTable& table) {
  std::vector<double> coordinates;
  for (std::size_t k = 1; k < table.names.size(); ++k) {
    const auto number = parse_decimal(table.names[k]);
    if (!number) {
      return {};
    }
    coordinates.push_back(*number);
  }
  return coordinates;
}

/// Pandas writes 0, 1, 2 and so on above and beside a table, under an empty corner.
bool drop_both_pandas_labels(NumberTable& table) {
  if (table.body.rows < 2 || table.body.columns < 2 || !std::isnan(table.at(0, 0)) ||
      !table.edge_is_integers[0] || !table.edge_is_integers[1] ||
      !counts_from(0,
                   std::span<const double>(table.body.values).subspan(1, table.body.columns - 1))) {
    return false;
  }
  // A list of points keeps its index when it is sorted or filtered.
  if (const std::vector<double> index = table.column(0);
      table.body.columns != 4 && !counts_from(0, std::span(index).subspan(1))) {
    return false;
  }
  table.drop_first_row();
  table.drop_column(0);
  return true;
}

/// Either label alone is a row or column of numbers. It stands out if no value is an integer, or
/// if it spoils a lattice.
void drop_single_pandas_label(NumberTable& table) {
  const auto [rows, columns] = std::pair(table.body.rows, table.body.columns);
  if (rows < 2 || columns < 2 || (columns == 3 && lists_whole_lattice(table.body))) {
    return;
  }
  if (columns == 4 && table.edge_is_integers[1] && lists_whole_lattice(table.body, {.column = 1})) {
    table.drop_column(0);
  } else if (table.edge_is_integers[0] && counts_from(0, table.row(0))) {
    const bool heads_lattice = columns == 3 && lists_whole_lattice(table.body, {.row = 1});
    if (table.has_inner_integers && !heads_lattice) {
      throw ambiguous_table("the first row counts 0, 1, 2 and so on, as a header does",
                            "save the table without a header");
    }
    table.drop_first_row();
  } else if (table.edge_is_integers[1] && counts_from(0, table.column(0))) {
    table.drop_column(0);
    if (table.has_inner_integers) {
      throw ambiguous_table("the first column counts 0, 1, 2 and so on, as an index does",
                            "save the table without an index");
    }
  }
}

/// Puts x and y first, if the names tell which they are.
bool order_named_columns(NumberTable& table) {
  std::array<std::vector<std::size_t>, 2> axes;
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < table.names.size(); ++k) {
    const auto axis = axis_named(table.names[k]);
    (axis ? axes[*axis] : others).push_back(k);
  }
  if (axes[0].size() == 1 && axes[1].size() == 1) {
    if (others.size() != 1) {
      throw InputError(fmt::format(
          "beside x and y there must be one column of values, but there are {}", others.size()));
    }
    table.keep_columns({axes[0][0], axes[1][0], others[0]});
    return true;
  }
  // With one name known, as in "x, z, speed", the order decides and must agree with that name.
  const auto is_in_place = [&](std::size_t axis) {
    return axes[axis].empty() || axes[axis].front() == axis;
  };
  if (others.size() + 1 == table.names.size() &&
      (table.names.size() != 3 || !is_in_place(0) || !is_in_place(1))) {
    throw InputError(
        "the header names only one coordinate; a list of points needs the columns x, y "
        "and a value");
  }
  return others.size() + 1 == table.names.size();
}

/// Throws if what would be read as a matrix has the look of something with coordinates.
void check_plain_matrix(const NumberTable& table) {
  const ValueMatrix& body = table.body;
  const std::vector<double> top = table.row(0);
  const std::vector<double> left = table.column(0);
  if (std::isnan(top[0]) && rises_or_falls(std::span(top).subspan(1)) &&
      rises_or_falls(std::span(left).subspan(1))) {
    throw ambiguous_table("the first row and column may be coordinates",
                          "set layout = \"axes\" if they are x and y");
  }
  if (body.columns == 2 && body.rows > 2 && rises_or_falls(left)) {
    throw ambiguous_table("the two columns look like a profile", "give rows of x, y and a value");
  }
  if (body.columns > 3 && lists_lattice(body)) {
    throw ambiguous_table("the first two columns look like x and y",
                          "keep one column of values beside them");
  }
  if (body.columns > 3 && table.edge_is_integers[1] && lists_lattice(body, {.column = 1})) {
    throw ambiguous_table("the first three columns look like an index, x and y",
                          "keep x, y and one column of values");
  }
  if (table.may_lack_last_column) {
    throw ambiguous_table("every line ends with a separator",
                          "write NaN there if it is a column without data");
  }
  if (table.spacer_line) {
    throw InputError(
        fmt::format("line {} has only empty cells; remove it, or set layout = \"matrix\" "
                    "if it is a row without data",
                    *table.spacer_line));
  }
  if (body.rows == 3 && lists_whole_lattice(transposed(body))) {
    throw ambiguous_table("the first two rows look like x and y", "save them as columns");
  }
  if (table.setting_lines.size() > 1) {
    throw ambiguous_table(
        fmt::format("lines {} to {} are a header with numbers, which is not understood",
                    table.setting_lines.front(), table.setting_lines.back()),
        "export the raster as an ESRI ASCII grid");
  }
  refuse_scattered_points(body);
}

} // namespace

GridSamples read_grid_table(std::string_view text, std::optional<TableLayout> layout) {
  NumberTable table = read_number_table(text);
  if (std::vector<double> across = coordinates_in_names(table); !across.empty()) {
    const auto axis = axis_named(table.names.front());
    if (layout != TableLayout::axes && (layout || !axis)) {
      throw line_error(
          table.names_line,
          excerpt(table.names.front()) +
              " is not a number; if x follows it and y is below it, set layout = \"axes\"");
    }
    return matrix_with_axes(std::move(table), std::move(across), axis == 0U);
  }
  if (layout == TableLayout::axes) {
    std::vector<double> across = table.row(0);
    across.erase(across.begin());
    table.drop_first_row();
    return matrix_with_axes(std::move(table), std::move(across), false);
  }

  const auto comment_names_axis = [&](std::size_t axis) {
    return std::ranges::count(table.comment_names, axis, axis_named) == 1;
  };
  if (table.names.empty() && table.comment_names.size() == table.body.columns &&
      comment_names_axis(0) && comment_names_axis(1)) {
    table.names = table.comment_names;
  }
  if (!table.names.empty()) {
    if (is_one_of(table.names.front(), {"", "UNNAMED: 0", "INDEX", "ID"})) {
      table.drop_column(0);
    }
  } else if (!drop_both_pandas_labels(table) && layout != TableLayout::matrix) {
    drop_single_pandas_label(table);
  }
  if (layout == TableLayout::matrix) {
    return {std::move(table.body)};
  }
  if (order_named_columns(table) || layout == TableLayout::points) {
    return lattice_of_points(table.body, table.lines, false);
  }
  if (table.body.columns == 3 && table.body.rows > 3) { // a lattice has at least four points
    return lattice_of_points(table.body, table.lines, true);
  }
  check_plain_matrix(table);
  return {std::move(table.body)};
}

} // namespace kerf
