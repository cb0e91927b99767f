#include "operator/migration.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// The place of each stored spring, by the cell that lists its face first and the side there.
std::map<std::pair<CellId, std::size_t>, std::size_t> stored_places(const Mesh& mesh,
                                                                    const Collar& collar) {
  std::map<std::pair<CellId, std::size_t>, std::size_t> places;
  for (const CellId cell : collar.cells()) {
    for (std::size_t side = 0; const Face& face : mesh.faces(cell)) {
      const std::pair seat(cell, side++);
      if (face.outer && collar.contains(*face.outer) &&
          seat < std::pair(*face.outer, face.twin_side)) {
        places.emplace(seat, places.size());
      }
    }
  }
  return places;
}

} // namespace

Version2::Version2(const Discretization& discretization)
    : discretization_(discretization), media_(discretization.mesh, discretization.problem),
      collar_(discretization.mesh, media_, {}, {}) {}

std::map<CellId, Matrix> Version2::changed_variables() const {
  std::map<CellId, Matrix> changes;
  if (std::ranges::none_of(media_.zones(),
                           [&](ZoneId zone) { return media_.matter(zone).is_graded(); })) {
    return changes;
  }
  const Hosts hosts(discretization_.space, media_, collar_, discretization_.time.wave_speed);
  for (const CellId cell : discretization_.mesh.pieces()) {
    if (hosts.leader(cell) != discretization_.hosts.leader(cell)) {
      changes[cell] = discretization_.media.of(cell)->variables.to_working *
                      media_.of(hosts.leader(cell))->variables.from_working;
    }
  }
  return changes;
}

std::vector<double> Version2::springs(std::span<const double> stored) const {
  const auto places = stored_places(discretization_.mesh, collar_);
  const LineRule rule = gauss_rule(discretization_.scheme.degree + 1);
  const Eigen::Index points = rule.points.size();
  const Eigen::Index tied = std::ssize(discretization_.collar.tied());
  if (stored.size() != places.size() * points * tied) {
    throw InputError(fmt::format("cannot resume with {} values of the springs: this run had {}",
                                 stored.size(), places.size() * points * tied));
  }
  const Memories& kind = discretization_.springs.memories();
  std::vector<double> values(kind.seats.size() * kind.width);
  for (const SpringId id : indices(SpringId(0), SpringId(kind.seats.size()))) {
    const Spring& spring = discretization_.springs[id];
    if (spring.sides.empty() || !places.contains({spring.cell, spring.sides.front()})) {
      continue;
    }
    const std::vector<Face> faces = faces_of(discretization_.mesh, spring);
    const Matrix modes = spring_modes(discretization_.space, faces, rule);
    Eigen::Map<Matrix> projection(&values[id.value() * kind.width], modes.cols(), tied);
    double length = 0;
    for (Eigen::Index k = 0; k < std::ssize(faces); ++k) {
      const Eigen::Map<const Matrix> at_points(
          &stored[places.at({spring.cell, spring.sides[k]}) * points * tied], points, tied);
      projection += faces[k].length * modes.middleRows(k * points, points).transpose() *
                    rule.weights.asDiagonal() * at_points;
      length += faces[k].length;
    }
    projection /= length;
  }
  return values;
}

} // namespace kerf
