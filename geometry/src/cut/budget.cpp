#include "budget.hpp"

#include <kerf/geometry/limits.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace kerf::detail {
namespace {

/// The range of one grid coordinate.
struct RoughSpan {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  [[nodiscard]] bool misses(int cells) const { return high < 0 || low > cells; }
  [[nodiscard]] double within(int cells) const {
    return std::fmax(0, std::fmin(high, cells) - std::fmax(low, 0));
  }
};

using RoughBox = std::array<RoughSpan, 2>;

void include_point(RoughBox& box, Point point) {
  box[0].include(point.x);
  box[1].include(point.y);
}

/// About how many cells an edge with this bounding box passes.
double cells_passed(const RoughBox& edge, const Grid& grid, bool wraps) {
  double cells = 0;
  for (const std::size_t axis : {0U, 1U}) {
    if (wraps && grid.periodic[axis]) {
      // An edge that goes round many times meets the limit on copies, or lies on itself.
      cells += std::fmin(edge[axis].high - edge[axis].low, 4.0 * grid.cells[axis]);
    } else if (edge[axis].misses(grid.cells[axis])) {
      return 0;
    } else {
      cells += edge[axis].within(grid.cells[axis]);
    }
  }
  return cells;
}

} // namespace

Budget::Budget(const Grid& grid) : grid_(grid), memory_(usable_memory()) {}

void Budget::add(const Polygon& polygon, const Placer& placer, bool wraps) {
  RoughBox bounds;
  double vertices = 0;
  const auto add_ring = [&](const Ring& ring) {
    vertices += static_cast<double>(ring.size());
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Point from = placer.roughly(ring[k]);
      RoughBox edge;
      include_point(bounds, from);
      include_point(edge, from);
      include_point(edge, placer.roughly(ring[(k + 1) % ring.size()]));
      cut_cells_ += cells_passed(edge, grid_, wraps);
    }
  };
  add_ring(polygon.outer);
  std::ranges::for_each(polygon.holes, add_ring);

  double copies = 1;
  for (const std::size_t axis : {0U, 1U}) {
    if (wraps && grid_.periodic[axis]) {
      const double period = grid_.cells[axis];
      copies *= std::fmax(1, std::floor(bounds[axis].high / period) -
                                 std::ceil(bounds[axis].low / period) + 2);
    }
  }
  vertices_ += vertices * std::fmin(copies, max_periodic_copies);
  check();
}

void Budget::add_line() {
  cut_cells_ += std::max(grid_.cells[0], grid_.cells[1]);
  check();
}

void Budget::check() const {
  if (vertices_ > static_cast<double>(max_vertices)) {
    throw InputError(fmt::format("the shapes have {:.0f} vertices or more; the limit is {}",
                                 vertices_, max_vertices));
  }
  const double grid_cells = static_cast<double>(grid_.cells[0]) * grid_.cells[1];
  // Where edges share cells, each crossing still costs as much as a vertex.
  const double cells = std::min(cut_cells_, grid_cells);
  const double bytes = (vertices_ + cut_cells_ - cells) * static_cast<double>(bytes_per_vertex) +
                       cells * static_cast<double>(bytes_per_cut_cell);
  if (bytes > memory_) {
    throw InputError(fmt::format("at least {:.0f} vertices and {:.0f} crossings of grid lines need "
                                 "about {:.4g} GB of memory, "
                                 "and there are {:.4g} GB; use fewer cells or a larger tolerance",
                                 vertices_, cut_cells_, bytes / 1e9, memory_ / 1e9));
  }
}

} // namespace kerf::detail
