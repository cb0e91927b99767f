#include "boundary_walk.hpp"

namespace kerf {

std::optional<BoundaryPlace> nearest_on_boundary(const Mesh& mesh, Point point) {
  const double hair = 2e-6 * mesh.grid().h(); // cells are not split into anything thinner
  std::optional<BoundaryPlace> nearest;
  double least = HUGE_VAL;
  const auto search = [&](CellId cell) {
    for (std::size_t side = 0; const Face& face : mesh.faces(cell)) {
      const Vector way = 1 / face.length * Vector{-face.scaled_normal.y, face.scaled_normal.x};
      const Vector offset = point - face.from.rounded;
      const double along = std::clamp(dot(offset, way), 0.0, face.length);
      if (const double distance = norm(offset - along * way); face.boundary && distance < least) {
        least = distance;
        const bool is_at_end = std::min(along, face.length - along) < hair;
        nearest = {{cell, side}, is_at_end ? std::round(along / face.length) : along / face.length};
      }
      ++side;
    }
  };
  std::ranges::for_each(mesh.pieces(), search);
  const auto [columns, rows] = mesh.grid().cells;
  for (int row = 0; row < rows; ++row) {
    const int stride = row == 0 || row == rows - 1 ? 1 : std::max(columns - 1, 1);
    for (int column = 0; column < columns; column += stride) {
      if (const auto cell = mesh.data().run_cell_at({column, row})) {
        search(*cell);
      }
    }
  }
  return nearest;
}

} // namespace kerf
