#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>
#include <limits>

namespace kerf {
namespace {

/// The columns or rows that hold a coordinate: two if it is on a line, none outside the box.
auto strips_holding(const std::vector<detail::PreciseNumber>& lines, double coordinate) {
  const auto on = std::ranges::equal_range(lines, coordinate, {}, &detail::PreciseNumber::rounded);
  const int cells = static_cast<int>(lines.size()) - 1;
  return std::views::iota(std::max(static_cast<int>(on.begin() - lines.begin()) - 1, 0),
                          std::min(static_cast<int>(on.end() - lines.begin()), cells));
}

/// Zero if the point is inside the cell.
double distance_to_cell(const std::vector<Face>& faces, const PrecisePoint& point) {
  bool inside = false;
  double distance = std::numeric_limits<double>::infinity();
  for (const Face& face : faces) {
    const Vector from = face.from - point;
    const Vector to = face.to - point;
    const Vector normal = face.normal();
    const double depth = dot(from, normal);
    if ((from.y > 0) != (to.y > 0) && (depth > 0) == (to.y > 0)) {
      inside = !inside;
    }
    const bool beside = (cross(normal, from) > 0) != (cross(normal, to) > 0);
    distance = std::min(distance, beside ? std::abs(depth) : norm(from));
  }
  return inside ? 0 : distance;
}

} // namespace

std::optional<CellId> Mesh::locate(Point point) const {
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
    return std::nullopt;
  }
  // Few points of a slanted wall are doubles, so one within rounding of it counts as on it.
  double least = 2 * std::numeric_limits<double>::epsilon() *
                 (norm(point - Point{}) + std::min(spacing().x, spacing().y));
  std::optional<CellId> nearest;
  for (const int j : strips_holding(data_->lattice.lines[1], point.y)) {
    for (const int i : strips_holding(data_->lattice.lines[0], point.x)) {
      if (const auto cell = data_->run_cell_at({i, j})) {
        return cell;
      }
      for (auto [slot, end] = data_->slots_at({i, j}); slot < end; ++slot) {
        const double distance = distance_to_cell(faces(data_->piece_cells[slot]), {point, {}});
        if (distance < least) {
          least = distance;
          nearest = data_->piece_cells[slot];
        }
      }
    }
  }
  return nearest;
}

} // namespace kerf
