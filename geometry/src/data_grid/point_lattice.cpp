#include "point_lattice.hpp"

#include "../read/words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// The different coordinates in a column. Those that differ by rounding only, as 0.3 and 3 × 0.1
/// do, count as the least of them.
std::vector<double> lattice_lines(const ValueMatrix& table, std::size_t column,
                                  std::size_t first_row) {
  std::vector<double> lines;
  for (std::size_t row = first_row; row < table.rows; ++row) {
    const double at = table.values[row * table.columns + column];
    if (std::isfinite(at) && (lines.empty() || lines.back() != at)) {
      lines.push_back(at);
    }
  }
  std::ranges::sort(lines);
  if (!lines.empty()) {
    const double rounding = 1e-9 * (lines.back() - lines.front()) + 1e-15 * std::abs(lines.front());
    std::size_t last = 0;
    for (const double at : lines) {
      if (at - lines[last] > rounding) {
        lines[++last] = at;
      }
    }
    lines.resize(last + 1);
  }
  return lines;
}

/// The place of a point in a matrix. Empty unless it has finite coordinates.
std::optional<std::size_t> lattice_slot(const ValueMatrix& table, TableCorner at,
                                        std::span<const double> x, std::span<const double> y) {
  const std::size_t first = at.row * table.columns + at.column;
  const Point point{table.values[first], table.values[first + 1]};
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
    return std::nullopt;
  }
  const auto line_of = [](std::span<const double> lines, double coordinate) {
    return static_cast<std::size_t>(std::ranges::upper_bound(lines, coordinate) - lines.begin()) -
           1;
  };
  return line_of(y, point.y) * x.size() + line_of(x, point.x);
}

/// A lattice may lack its land, but scattered points have about as many lines as there are points.
bool fills_lattice(std::size_t points, std::size_t nx, std::size_t ny) {
  return nx > 1 && ny > 1 && points >= nx + ny && 20 * points >= nx * ny;
}

/// How many points of their lattice the rows leave out. Empty if they make none.
std::optional<std::size_t> lattice_gaps(const ValueMatrix& table, TableCorner start) {
  if (table.columns < start.column + 2) {
    return std::nullopt;
  }
  const std::vector<double> x = lattice_lines(table, start.column, start.row);
  const std::vector<double> y = lattice_lines(table, start.column + 1, start.row);
  if (!fills_lattice(table.rows - start.row, x.size(), y.size())) {
    return std::nullopt;
  }
  std::vector<bool> listed(x.size() * y.size());
  for (std::size_t row = start.row; row < table.rows; ++row) {
    const auto slot = lattice_slot(table, {row, start.column}, x, y);
    if (!slot || listed[*slot]) {
      return std::nullopt;
    }
    listed[*slot] = true;
  }
  return listed.size() - (table.rows - start.row);
}

/// The correlation of the changes from row to row in a column and in the next. NaN if either has
/// none.
double likeness_to_next(const ValueMatrix& table, std::size_t column) {
  Vector squares;
  double product = 0;
  for (std::size_t at = table.columns + column; at < table.values.size(); at += table.columns) {
    const double own = table.values[at] - table.values[at - table.columns];
    const double next = table.values[at + 1] - table.values[at + 1 - table.columns];
    if (std::isfinite(own * next)) {
      squares = squares + Vector{own * own, next * next};
      product += own * next;
    }
  }
  return product / std::sqrt(squares.x * squares.y);
}

} // namespace

// Columns that lie side by side in a raster rise and fall together.
void refuse_scattered_points(const ValueMatrix& table) {
  const bool is_list = table.columns > 3 && table.columns <= 12 && table.rows >= 5 * table.columns;
  if (is_list && std::isfinite(likeness_to_next(table, 0)) &&
      (likeness_to_next(table, 0) < 0.5 || likeness_to_next(table, 1) < 0.5)) {
    throw InputError(fmt::format(
        "the {} rows of {} numbers look like scattered points, which are no raster; interpolate "
        "them onto a lattice, or set layout = \"matrix\" if all the numbers are values",
        table.rows, table.columns));
  }
}

bool lists_lattice(const ValueMatrix& table, TableCorner start) {
  return lattice_gaps(table, start).has_value();
}

bool lists_whole_lattice(const ValueMatrix& table, TableCorner start) {
  return lattice_gaps(table, start) == 0U;
}

GridSamples lattice_of_points(const ValueMatrix& table, std::span<const std::size_t> lines,
                              bool may_be_matrix) {
  if (table.columns != 3) {
    throw InputError(fmt::format(
        "a list of points needs three columns, x, y and the value, but has {}", table.columns));
  }
  const auto refusal = [&](const std::string& cause) {
    return InputError(cause + (may_be_matrix ? "; if the three columns are not x, y and a value, "
                                               "set layout = \"matrix\""
                                             : ""));
  };
  const auto row_text = [&](std::size_t row) {
    return lines.empty() ? fmt::format("row {}", row) : fmt::format("line {}", lines[row]);
  };
  GridSamples samples{
      .matrix = {}, .x = lattice_lines(table, 0, 0), .y = lattice_lines(table, 1, 0)};
  const std::size_t nx = samples.x.size();
  const std::size_t ny = samples.y.size();
  if (!fills_lattice(table.rows, nx, ny)) {
    throw refusal(
        fmt::format("the {} points, with {} values of x and {} of y, do not make a lattice "
                    "along the axes; interpolate them onto one",
                    table.rows, nx, ny));
  }
  check_matrix_size(ny, nx);
  samples.matrix = {ny, nx, std::vector(nx * ny, no_value)};
  std::vector<bool> listed(nx * ny);
  for (std::size_t row = 0; row < table.rows; ++row) {
    const auto point = std::span(table.values).subspan(3 * row, 3);
    if (std::ranges::all_of(point, [](double value) { return std::isnan(value); })) {
      continue; // a spreadsheet's empty row
    }
    const auto slot = lattice_slot(table, {row, 0}, samples.x, samples.y);
    if (!slot) {
      throw refusal(row_text(row) + ": x or y is missing");
    }
    if (listed[*slot]) {
      throw refusal(fmt::format("{}: the point {} is there twice", row_text(row),
                                point_text({point[0], point[1]})));
    }
    listed[*slot] = true;
    samples.matrix.values[*slot] = point[2];
  }
  return samples;
}

} // namespace kerf
