#pragma once

#include "outlines.hpp"

namespace kerf::detail {

struct Segment {
  Id from = 0;
  Id to = 0;
};

/// A side of a grid cell. It runs the way its free coordinate grows.
struct GridEdge {
  std::size_t axis = 0; ///< The coordinate that is constant.
  int line = 0;         ///< Its value.
  int along = 0;        ///< The row or column.
  friend auto operator<=>(const GridEdge&, const GridEdge&) = default;

  /// The cells before and behind the line. Either may be outside the box.
  [[nodiscard]] GridIndex lower_cell() const { return cell_at(line - 1); }
  [[nodiscard]] GridIndex upper_cell() const { return cell_at(line); }

private:
  [[nodiscard]] GridIndex cell_at(int across) const {
    return axis == 0 ? GridIndex{across, along} : GridIndex{along, across};
  }
};

/// The edges of the shapes and of the cells they touch, each split where the other kind meets it.
struct Linework {
  std::vector<Segment> segments; ///< Those of the shapes, then those of the grid.
  std::vector<Id> ring_of;       ///< For each segment of a shape.
  /// Likewise: a number for the cell through whose inside it runs, if it does.
  std::vector<std::int64_t> cell_of;
  static constexpr std::int64_t no_cell = -1;
  std::vector<GridEdge> grid_edges; ///< For each segment of the grid; sorted.

  /// The cells that an outline meets, if only at a corner, by row and then by column.
  /// The first cell of the grid is always among them, and the two sides of a seam are alike.
  std::vector<GridIndex> touched;
};

/// Adds the points that the segments need to those of the outlines.
Linework draw_linework(const Grid& grid, Outlines& outlines);

} // namespace kerf::detail
