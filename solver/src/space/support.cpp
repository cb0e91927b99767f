#include "space/support.hpp"

#include "numerics/fields.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <ranges>

namespace kerf {
namespace {

CellRange cells_between(const Mesh& mesh, int row, int first_column, int end_column) {
  const auto numbers =
      std::views::iota(mesh.first_in_row(row).value(), mesh.first_in_row(row + 1).value());
  const auto first_from = [&](int column) {
    const auto found = std::ranges::partition_point(
        numbers, [&](std::size_t cell) { return mesh.grid_index(CellId(cell)).i < column; });
    return mesh.first_in_row(row) + static_cast<std::size_t>(found - numbers.begin());
  };
  return {first_from(first_column), first_from(end_column)};
}

/// Visits the quarters of a square that lie in the grid.
template <class Visit>
void each_quarter(const Grid& grid, GridIndex corner, int half, Visit visit) {
  for (const int up : {0, half}) {
    for (const int right : {0, half}) {
      if (right < grid.cells[0] - corner.i && up < grid.cells[1] - corner.j) {
        visit(GridIndex{corner.i + right, corner.j + up});
      }
    }
  }
}

} // namespace

std::vector<CellRange> Support::cells(const Mesh& mesh) const {
  std::vector<CellRange> ranges;
  for (auto first = corners.begin(); first != corners.end();) {
    const auto last = std::adjacent_find(first, corners.end(), [&](GridIndex a, GridIndex b) {
      return b != GridIndex{a.i + side, a.j};
    });
    const auto end = last == corners.end() ? last : last + 1;
    for (int row = first->j; row < std::min(first->j + side, mesh.grid().cells[1]); ++row) {
      ranges.push_back(cells_between(mesh, row, first->i, std::prev(end)->i + side));
    }
    first = end;
  }
  std::erase_if(ranges, [](CellRange range) { return range.size() == 0; });
  std::ranges::sort(ranges, {}, &CellRange::begin);
  return ranges;
}

SupportFinder::SupportFinder(const Space& space, Field field, Eigen::Index components)
    : space_(space), field_(std::move(field)), components_(components),
      root_side_(static_cast<int>(
          std::bit_ceil(static_cast<unsigned>(std::ranges::max(space.mesh().grid().cells))))) {
  if (const FieldStructure* structure = structure_of(field_)) {
    bound_ = structure->bound;
  }
}

int SupportFinder::coarse_side() const {
  constexpr std::size_t most_squares = 1 << 14;
  int side = space_.degree() == 0 ? 8 : 2;
  while (space_.mesh().cell_count() / side / side > most_squares) {
    side *= 2;
  }
  return side;
}

Box SupportFinder::box_of(GridIndex corner, int side) const {
  const Grid& grid = space_.mesh().grid();
  const Vector spacing = space_.mesh().spacing();
  const auto along = [side](double lower, double upper, double width, int first, int cells) {
    const double slack =
        8 * std::numeric_limits<double>::epsilon() * std::max(std::abs(lower), std::abs(upper));
    const int end = first + std::min(side, cells - first);
    // No point lies outside the grid, where a field may well be undefined.
    return std::array{std::max(lower, lower + first * width - slack),
                      std::min(upper, lower + end * width + slack)};
  };
  const auto x = along(grid.lower.x, grid.upper.x, spacing.x, corner.i, grid.cells[0]);
  const auto y = along(grid.lower.y, grid.upper.y, spacing.y, corner.j, grid.cells[1]);
  return {{x[0], y[0]}, {x[1], y[1]}};
}

void SupportFinder::bound(GridIndex corner, int side, double begin, double end,
                          Column& bounds) const {
  bounds.setZero(components_);
  bound_({box_of(corner, side), begin, end}, {bounds.data(), bounds.data() + bounds.size()});
}

// Follows the largest bound down to one cell. A poor guess only makes the support larger.
double SupportFinder::large_value(Eigen::Index component, double time) const {
  const Mesh& mesh = space_.mesh();
  GridIndex best;
  Column bounds;
  for (int half = root_side_ / 2; half > 0; half /= 2) {
    double largest = 0;
    each_quarter(mesh.grid(), best, half, [&](GridIndex quarter) {
      bound(quarter, half, time, time, bounds);
      if (bounds(component) > largest) {
        largest = bounds(component);
        best = quarter;
      }
    });
    if (largest == 0) {
      return 0;
    }
  }
  bound(best, 1, time, time, bounds);
  const CellRange cells = cells_between(mesh, best.j, best.i, best.i + 1);
  if (cells.size() == 0 || !bounds.allFinite()) { // it may fail there, but not before its time
    return 0;
  }
  const Point point = space_.axes(cells.begin).global(space_.rule(cells.begin).points.front());
  Matrix values(components_, 0);
  sample_field(field_, {&point, 1}, time, values);
  return values.allFinite() ? std::abs(values(component)) : 0;
}

Column SupportFinder::negligible(double time) const {
  constexpr double share = 0x1p-64; // well under an ulp, since what is left out adds up over cells
  Column sizes = Column::Zero(components_);
  for (Eigen::Index component = 0; bound_ && component < components_; ++component) {
    sizes(component) = share * large_value(component, time);
  }
  return sizes;
}

std::optional<Support> SupportFinder::find(double begin, double end, const Column& negligible,
                                           int side) const {
  if (!bound_) {
    return std::nullopt;
  }
  Support support{std::min(side, root_side_)};
  std::vector<std::pair<GridIndex, int>> open{{GridIndex{}, root_side_}};
  Column bounds;
  while (!open.empty()) {
    const GridIndex corner = open.back().first;
    const int size = open.back().second;
    open.pop_back();
    bound(corner, size, begin, end, bounds);
    if ((bounds.array() <= negligible.array()).all()) {
      continue;
    }
    if (size > support.side) {
      each_quarter(space_.mesh().grid(), corner, size / 2,
                   [&](GridIndex quarter) { open.emplace_back(quarter, size / 2); });
      continue;
    }
    support.corners.push_back(corner);
    if (support.grid_cells() > space_.mesh().cell_count() / 2) {
      return std::nullopt;
    }
  }
  std::ranges::sort(support.corners, {}, [](GridIndex at) { return std::pair{at.j, at.i}; });
  return support;
}

} // namespace kerf
