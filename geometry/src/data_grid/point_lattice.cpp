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

/// The place of a row's point in a matrix. Empty unless it has finite coordinates.
std::optional<std::size_t> lattice_slot(const ValueMatrix& table, std::size_t row,
                                        std::span<const double> x, std::span<const double> y) {
  const Point point{table.values[row * table.columns], table.values[row * table.columns + 1]};
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
    return std::nullopt;
  }
  const auto line_of = [](std::span<const double> lines, double at) {
    return static_cast<std::size_t>(std::ranges::upper_bound(lines, at) - lines.begin()) - 1;
  };
  return line_of(y, point.y) * x.size() + line_of(x, point.x);
}

} // namespace

bool lists_whole_lattice(const ValueMatrix& table, std::size_t first_row) {
  if (table.columns < 2) {
    return false;
  }
  const std::vector<double> x = lattice_lines(table, 0, first_row);
  const std::vector<double> y = lattice_lines(table, 1, first_row);
  if (x.size() < 2 || y.size() < 2 || x.size() * y.size() != table.rows - first_row) {
    return false;
  }
  std::vector<bool> listed(x.size() * y.size());
  for (std::size_t row = first_row; row < table.rows; ++row) {
    const auto slot = lattice_slot(table, row, x, y);
    if (!slot || listed[*slot]) {
      return false;
    }
    listed[*slot] = true;
  }
  return true;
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
  // A lattice may lack its land, but scattered points have about as many lines as there are points.
  if (nx < 2 || ny < 2 || table.rows < nx + ny || 20 * table.rows < nx * ny) {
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
    const auto slot = lattice_slot(table, row, samples.x, samples.y);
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
