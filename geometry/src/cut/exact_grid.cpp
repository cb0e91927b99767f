#include "exact_grid.hpp"

#include <kerf/geometry/limits.hpp>

#include <fmt/format.h>

#include <limits>

namespace kerf {
namespace {

void check_direction(char name, double lower, double upper, int cells) {
  if (cells < 1 || cells > max_cells_per_direction) {
    throw InputError(fmt::format("the grid needs 1 to {} cells in {}, not {}",
                                 max_cells_per_direction, name, cells));
  }
  if (!std::isfinite(lower) || !std::isfinite(upper) || lower >= upper) {
    throw InputError(fmt::format("the grid's lower corner must be finite and less than its upper "
                                 "corner, but {} goes from {} to {}",
                                 name, lower, upper));
  }
  const double width = (upper - lower) / cells;
  if (width < 1e-140 || upper - lower > 1e140) {
    throw InputError(fmt::format("the grid goes from {} to {} in {}: its areas would be outside "
                                 "the range of doubles; choose other units",
                                 lower, upper, name));
  }
  if (width < 4 * std::numeric_limits<double>::epsilon() * std::max(-lower, upper)) {
    throw InputError(fmt::format("the grid has {} cells between {} = {} and {}: doubles cannot "
                                 "tell its lines apart; move the origin closer",
                                 cells, name, lower, upper));
  }
}

} // namespace

void check_grid(const Grid& grid) {
  check_direction('x', grid.lower.x, grid.upper.x, grid.cells[0]);
  check_direction('y', grid.lower.y, grid.upper.y, grid.cells[1]);
  if (std::int64_t{grid.cells[0]} * grid.cells[1] > max_grid_cells) {
    throw InputError(fmt::format("the grid has {} x {} cells; the limit is {} in all",
                                 grid.cells[0], grid.cells[1], max_grid_cells));
  }
}

namespace detail {

std::optional<GridIndex> next_cell(const Grid& grid, GridIndex cell, Side side) {
  const std::size_t axis = side == Side::left || side == Side::right ? 0 : 1;
  int& moved = axis == 0 ? cell.i : cell.j;
  moved += side == Side::right || side == Side::top ? 1 : -1;
  if (moved < 0 || moved == grid.cells[axis]) {
    if (!grid.periodic[axis]) {
      return std::nullopt;
    }
    moved = moved < 0 ? grid.cells[axis] - 1 : 0;
  }
  return cell;
}

Axis::Axis(double lower, double upper, int cells)
    : cells_(cells), lower_(decimal(lower)), step_((decimal(upper) - lower_) / cells),
      common_denominator_(lcm(lower_.get_den(), step_.get_den())),
      scaled_lower_(lower_ * common_denominator_), scaled_step_(step_ * common_denominator_) {}

Ratio Axis::coordinate(const Integer& numerator, const Integer& denominator) const {
  return {scaled_lower_ * denominator + scaled_step_ * numerator,
          common_denominator_ * denominator};
}

Ratio Axis::length(Ratio cells) const {
  cells.numerator *= step_.get_num();
  cells.denominator *= step_.get_den();
  return cells;
}

ExactGrid::ExactGrid(const Grid& checked_grid)
    : grid(checked_grid), axes{Axis(grid.lower.x, grid.upper.x, grid.cells[0]),
                               Axis(grid.lower.y, grid.upper.y, grid.cells[1])} {}

std::string ExactGrid::describe(const ExactPoint& point) const {
  return fmt::format("({}, {})", rounded(axes[0].coordinate(point[0])),
                     rounded(axes[1].coordinate(point[1])));
}

Lattice make_lattice(const Grid& grid) {
  const ExactGrid exact_grid(grid);
  Lattice lattice;
  lattice.spacing = {rounded(exact_grid.axes[0].length({1})),
                     rounded(exact_grid.axes[1].length({1}))};
  lattice.cell_area = rounded(exact_grid.area({1}));
  for (const std::size_t axis : {0U, 1U}) {
    lattice.lines[axis].reserve(static_cast<std::size_t>(grid.cells[axis]) + 1);
    for (int line = 0; line <= grid.cells[axis]; ++line) {
      lattice.lines[axis].push_back(precise(exact_grid.axes[axis].coordinate(line, 1)));
    }
  }
  return lattice;
}

} // namespace detail
} // namespace kerf
