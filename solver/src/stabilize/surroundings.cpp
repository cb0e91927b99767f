#include "stabilize/surroundings.hpp"

#include <algorithm>

namespace kerf {
namespace {

double distance_in_cells(const Face& face, Point point, Vector spacing) {
  const Vector offset = face.from.rounded - point;
  const Vector from{offset.x / spacing.x, offset.y / spacing.y};
  const Vector along{-face.scaled_normal.y / spacing.x, face.scaled_normal.x / spacing.y};
  const Vector nearest = from + std::clamp(-dot(from, along) / dot(along, along), 0.0, 1.0) * along;
  return std::sqrt(dot(nearest, nearest));
}

} // namespace

const std::vector<Surroundings::Border>& Surroundings::borders(CellId cell) {
  const auto [known, is_new] = borders_.try_emplace(cell);
  std::vector<Border>& all = known->second;
  for (const Face& face : is_new ? mesh_.faces(cell) : std::vector<Face>()) {
    if (face.outer) {
      if (all.empty() || all.back().outer != *face.outer) {
        all.push_back({*face.outer, {}});
      }
      all.back().faces.push_back(face);
    }
  }
  return all;
}

std::map<CellId, double> Surroundings::within(double radius, const Location& centre) {
  const Vector spacing = mesh_.spacing();
  std::vector<Location> reached{centre}; // the centre as each cell sees it
  std::map<CellId, double> distances{{centre.cell, 0}};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const auto [cell, point] = reached[next];
    for (const auto& [outer, faces] : borders(cell)) {
      if (distances.contains(outer)) {
        continue;
      }
      for (const Face& face : faces) {
        if (const double distance = distance_in_cells(face, point, spacing);
            distance < radius - 1e-6) {
          distances.emplace(outer, distance);
          reached.push_back({outer, point + (mesh_.twin(face).to - face.from)});
          break;
        }
      }
    }
  }
  return distances;
}

} // namespace kerf
