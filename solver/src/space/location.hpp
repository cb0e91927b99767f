#pragma once

#include <kerf/mesh/mesh.hpp>

#include <optional>

namespace kerf {

struct Location {
  CellId cell;
  Point point;
};

/// The point in its cell or, if a shape's wall is within `reach`, the nearest point of that.
std::optional<Location> locate_near(const Mesh& mesh, Point point, double reach);

} // namespace kerf
