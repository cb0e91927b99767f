#pragma once

#include "outlines.hpp"

namespace kerf::detail {

/// A body that is smaller than a cell, in grid coordinates.
struct Speck {
  Point centre;
  double radius = 0; ///< Half the longer side of its bounding box.

  [[nodiscard]] bool covers(Point point) const;
};

/// The largest few of each grid cell.
std::vector<Speck> find_specks(const Outlines& outlines, const Grid& grid, Specks which);

/// Adds interfaces that split the cells round a speck like a web: into sectors, and into rings that
/// grow from its size to that of a cell.
void add_web(Outlines& outlines, const Speck& speck);

} // namespace kerf::detail
