#include "operator/linings.hpp"

#include "stabilize/voices.hpp"

#include <algorithm>

namespace kerf {
namespace {

Fluid fluid_in(const Media& media, CellId cell) {
  const auto medium = media.of(cell);
  const Matrix& scales = medium->variables.from_working;
  return {medium->constants()->wave_speed(), scales(0, 0) / scales(1, 1)};
}

/// Gauss points × a voice's coefficients: the wave that runs with the normal, or against it. The
/// rows carry the roots of the weights.
Matrix wave_on(std::span<const Face> faces, const Voice& voice, const LineRule& rule, double way) {
  const Eigen::Index points = rule.points.size();
  Matrix all(points * std::ssize(faces), 3 * voice.basis->size());
  for (Eigen::Index k = 0; const Face& face : faces) {
    const Matrix trace =
        (face.length / 2 * rule.weights).cwiseSqrt().asDiagonal() * voice.trace(face, rule);
    all.middleRows(points * k++, points) << trace, way * face.normal().x * trace,
        way * face.normal().y * trace;
  }
  return all;
}

} // namespace

Linings::Linings(const Space& space, const Media& media, const Hosts& hosts,
                 const WallFits::Demands& demands, Memory memory) {
  const Boundaries& boundaries = media.conditions();
  std::map<std::pair<CellId, BoundaryId>, std::vector<Face>> patches;
  for (const Face& face : faces_on(space.mesh(), [&](BoundaryId id) {
         return boundaries[id].yielding && depends_on_frequency(*boundaries[id].yielding);
       })) {
    patches[{face.inner, *face.boundary}].push_back(face);
  }
  for (const auto& [place, faces] : patches) {
    const auto [cell, wall] = place;
    WallFits& fits =
        fits_.try_emplace(wall, space.mesh().name(wall), *boundaries[wall].yielding, demands)
            .first->second;
    fits.include(fluid_in(media, cell));
    memories_.width = std::max(memories_.width, fits.most_poles());
  }
  for (const auto& [place, faces] : patches) {
    if (memory == Memory::included && memories_.width > 0) {
      add_modes(space, media, hosts, faces);
    }
  }
}

Admittance Linings::admittance(const Media& media, BoundaryId boundary, CellId cell) const {
  const BoundaryCondition& wall = *media.boundaries(cell)[boundary].yielding;
  const Fluid fluid = fluid_in(media, cell);
  if (!remembers(boundary)) {
    return {admittance_of(wall, fluid, 0).real()};
  }
  return fits_.at(boundary).circuit_in(fluid);
}

// On a curve, what leaves a cell has more shapes than a polynomial along the wall, but only a few.
void Linings::add_modes(const Space& space, const Media& media, const Hosts& hosts,
                        std::span<const Face> faces) {
  const CellId cell = faces.front().inner;
  const LineRule rule = gauss_rule(space.degree() + 1);
  const std::vector<Voice> all = voices(space, hosts, cell);
  const Matrix own = wave_on(faces, all.front(), rule, 1);
  const Spectrum gram = symmetric_spectrum(own.transpose() * own);
  const auto circuit =
      std::make_shared<const Admittance>(admittance(media, *faces.front().boundary, cell));
  const double speed = fluid_in(media, cell).speed;
  std::vector<std::array<Matrix, 2>> waves(all.size());
  std::ranges::transform(all, waves.begin(), [&](const Voice& voice) {
    return std::array{wave_on(faces, voice, rule, 1), wave_on(faces, voice, rule, -1)};
  });
  for (Eigen::Index k = 0; k < gram.values.size(); ++k) {
    if (gram.values(k) <= 1e-9 * gram.values.maxCoeff()) {
      continue;
    }
    const Matrix shape = (own * gram.vectors.col(k)).normalized().transpose();
    Mode& mode = modes_.emplace_back(Mode{circuit, speed});
    for (std::size_t voice = 0; voice < all.size(); ++voice) {
      mode.leaving[all[voice].owner] = all[voice].weight * shape * waves[voice][0];
      mode.returning[all[voice].owner] = all[voice].weight * shape * waves[voice][1];
    }
    mode.of_constants = (shape * waves[0][1])(0, Eigen::seqN(0, 3, space.modes())).transpose();
    memories_.seats.push_back(cell);
    memories_.masses.emplace_back(
        Column::Constant(static_cast<Eigen::Index>(memories_.width), speed));
  }
}

Matrix Linings::padded(const Matrix& matrix, bool rows, bool columns) const {
  const auto width = static_cast<Eigen::Index>(memories_.width);
  Matrix result = Matrix::Zero(rows ? width : matrix.rows(), columns ? width : matrix.cols());
  result.topLeftCorner(matrix.rows(), matrix.cols()) = matrix;
  return result;
}

LinearRows Linings::residual(LiningId lining) const {
  const Mode& mode = modes_[lining.value()];
  LinearRows rows;
  rows.on_memories[lining] = padded(mode.speed * mode.circuit->feedback(), true, true);
  for (const auto& [owner, leaving] : mode.leaving) {
    rows.on_cells[owner] = padded(mode.speed * mode.circuit->feed() * leaving, true, false);
  }
  return rows;
}

void Linings::add_loads(CellId cell, GroupResidual& group) const {
  for (const CellId& seat : std::ranges::equal_range(memories_.seats, cell)) {
    const LiningId lining(&seat - memories_.seats.data());
    const Mode& mode = modes_[lining.value()];
    const Matrix readout = padded(mode.speed * mode.circuit->readout().transpose(), false, true);
    for (const auto& [owner, returning] : mode.returning) {
      group.cells.at(owner).on_memories[lining] = returning.transpose() * readout;
    }
    group.supply.on_memories[lining] = mode.of_constants * readout;
  }
}

} // namespace kerf
