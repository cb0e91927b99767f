#pragma once

#include <kerf/geometry/point.hpp>

#include <algorithm>
#include <array>

namespace kerf {

/// The column and row of a grid cell.
struct GridIndex {
  int i = 0;
  int j = 0;
  friend bool operator==(const GridIndex&, const GridIndex&) = default;
};

/// The Cartesian grid that shapes are cut out of. Its lines are exact fractions of the box.
struct Grid {
  Point lower{0, 0};
  Point upper{1, 1};
  std::array<int, 2> cells{1, 1};
  std::array<bool, 2> periodic{false, false};

  /// Rounded from the box's corners. `Mesh::spacing` has every digit far from the origin too.
  [[nodiscard]] double dx() const { return (upper.x - lower.x) / cells[0]; }
  [[nodiscard]] double dy() const { return (upper.y - lower.y) / cells[1]; }
  [[nodiscard]] double h() const { return std::min(dx(), dy()); }
};

} // namespace kerf
