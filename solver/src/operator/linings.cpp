#include "operator/linings.hpp"

#include "media/wall_models.hpp"
#include "stabilize/voices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <ranges>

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

Linings::Linings(const Space& space, const Media& media, const Hosts& hosts, double dt,
                 Memory memory) {
  const Boundaries& boundaries = media.boundaries(CellId(0));
  std::map<std::pair<CellId, BoundaryId>, std::vector<Face>> patches;
  for (const Face& face : faces_on(space.mesh(), [&](BoundaryId id) {
         return boundaries[id].yielding && depends_on_frequency(*boundaries[id].yielding);
       })) {
    patches[{face.inner, *face.boundary}].push_back(face);
  }
  for (const auto& [place, faces] : patches) {
    if (!remembers(place.second)) {
      fit(space, media, faces.front(), dt);
    }
  }
  for (const auto& [place, faces] : patches) {
    if (memory == Memory::included && memories_.width > 0) {
      add_modes(space, media, hosts, faces);
    }
  }
}

void Linings::fit(const Space& space, const Media& media, const Face& face, double dt) {
  constexpr double widest_band = 400;
  const BoundaryCondition& wall = *media.boundaries(face.inner)[*face.boundary].yielding;
  const Fluid fluid = fluid_in(media, face.inner);
  const double finest_phase = 0.25 + 0.6 * space.degree(); // across a cell
  double highest = finest_phase * fluid.speed / (2 * std::numbers::pi * space.mesh().grid().h());
  double lowest = highest / widest_band;
  std::vector<double> rows;
  const auto* table = std::get_if<ImpedanceTable>(&wall);
  if (table != nullptr) {
    const std::string& name = space.mesh().name(*face.boundary);
    if (table->rows.front().first >= highest) {
      throw ProblemError(
          ProblemError::Part::boundary,
          fmt::format("the table of boundary '{}' starts at the frequency {:.4g}, but "
                      "this grid carries only those up to about {:.3g}",
                      name, table->rows.front().first, highest),
          name);
    }
    highest = std::min(highest, table->rows.back().first);
    lowest = std::max(highest / widest_band, table->rows.front().first);
    std::ranges::copy(std::views::keys(table->rows), std::back_inserter(rows));
  }
  const RungeKutta method = RungeKutta::for_degree(space.degree());
  const auto model = [&](double frequency) { return admittance_of(wall, fluid, frequency); };
  Fitted& made = fits_[*face.boundary] = {
      fit_admittance({model, lowest, highest, rows}, method, dt), fluid.impedance};
  if (table != nullptr && made.fit.error > 0.01) {
    const auto mirrored = [&](double frequency) { return std::conj(model(frequency)); };
    made.suits_other_sign =
        fit_admittance({mirrored, lowest, highest, rows}, method, dt).error < made.fit.error / 3;
  }
  memories_.width = std::max<std::size_t>(memories_.width, made.fit.circuit.b.size());
}

Admittance Linings::admittance(const Media& media, BoundaryId boundary, CellId cell) const {
  const BoundaryCondition& wall = *media.boundaries(cell)[boundary].yielding;
  const Fluid fluid = fluid_in(media, cell);
  if (!remembers(boundary)) {
    return {admittance_of(wall, fluid, 0).real()};
  }
  const Fitted& known = fits_.at(boundary);
  return known.fit.circuit.times(follows_the_fluid(wall) ? 1
                                                         : fluid.impedance / known.fluid_impedance);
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
