#include "space/location.hpp"

#include <kerf/geometry/detail/cut.hpp>

#include <algorithm>

namespace kerf {

std::optional<Location> locate_near(const Mesh& mesh, Point point, double reach) {
  if (!std::isfinite(point.x + point.y)) {
    return std::nullopt;
  }
  if (const auto cell = mesh.locate(point)) {
    return Location{*cell, point};
  }
  const double cell_size = norm(mesh.spacing());
  std::optional<Location> nearest;
  for (const CellId cell : mesh.pieces()) {
    if (norm(mesh.centroid(cell) - point) > reach + cell_size) {
      continue;
    }
    for (const Face& face : mesh.faces(cell)) {
      const Vector along = face.to - face.from;
      const Point foot =
          face.from.rounded +
          std::clamp(dot(point - face.from.rounded, along) / dot(along, along), 0.0, 1.0) * along;
      if (face.boundary && face.boundary->value() >= detail::box_names.size() &&
          norm(foot - point) <= reach) {
        reach = norm(foot - point);
        nearest = {cell, foot};
      }
    }
  }
  return nearest;
}

} // namespace kerf
