#include "operator/weak_form.hpp"

#include "media/local_medium.hpp"
#include "operator/face_flux.hpp"
#include "operator/spring_terms.hpp"
#include "operator/volume_terms.hpp"
#include "operator/wall_sums.hpp"
#include "stabilize/voices.hpp"

#include <ranges>

namespace kerf {
namespace {

/// target += factor ∫ ⟨flux u, v⟩, given the values of v and u at the face's points.
void add_flux(Matrix& target, double factor, const WeightedMatrix& flux, const Matrix& test,
              const Matrix& trial) {
  add_product(target, flux.matrix, factor * test.transpose() * flux.weights.asDiagonal() * trial);
}

/// The term d·m(u, v), which makes every mode of a group decay at the rate d.
void add_damping(const Discretization& discretization, std::span<const CellId> group,
                 GroupResidual& residual) {
  const double rate = discretization.media.damping(group[0]);
  if (rate == 0) {
    return;
  }
  const Eigen::Index modes = discretization.space.modes();
  const Matrix mass = group_mass(discretization.space, discretization.hosts, group);
  const Matrix each =
      -rate * Matrix::Identity(discretization.components(), discretization.components());
  for (Eigen::Index i = 0; i < std::ssize(group); ++i) {
    CellResidual& rows = residual.cells.at(group[i]);
    for (Eigen::Index j = 0; j < std::ssize(group); ++j) {
      const Matrix block = mass.block(i * modes, j * modes, modes, modes);
      add_product(rows.on_cells[group[j]], each, block);
      add_product(rows.on_constants, each, block.col(0));
    }
  }
}

/// The terms of one cell, added to the residuals of its voices' owners.
class CellTerms {
public:
  CellTerms(const Discretization& discretization, CellId cell, GroupResidual& group)
      : discretization_(discretization), space_(discretization.space), hosts_(discretization.hosts),
        medium_(discretization.media, cell), rule_(medium_->face_rule(space_.degree())),
        cell_(cell), group_(group), faces_(space_.mesh().faces(cell)),
        voices_(voices(space_, hosts_, cell)), ones_(Matrix::Ones(rule_.points.size(), 1)),
        one_(Matrix::Identity(discretization.components(), discretization.components())) {
    for (const Face& face : faces_) {
      fluxes_.push_back(medium_.flux(face, rule_));
    }
  }

  void add_all() {
    add_volume();
    for (std::size_t side = 0; side < faces_.size(); ++side) {
      add_face(faces_[side], scheme_flux(discretization_, faces_[side], fluxes_[side]));
    }
    for (std::size_t k = 0; k < walls_.sums.size(); ++k) {
      const Voice& voice = voices_[k];
      const WallSums::Sums& sums = walls_.sums[k];
      add_product(block(voice, voice), Matrix::Ones(1, 1), sums.own);
      add_product(group_.supply.on_cells[voice.owner], Matrix::Ones(1, 1), sums.supply);
      rows(voice).on_constants += sums.on_constants;
      rows(voice).on_constants_at_boundary += sums.on_constants;
    }
    for (const auto& [boundary, faces] : data_faces_) {
      add_boundary_data(boundary, faces);
    }
  }

  // A guest's host takes the source, which would otherwise be divided by a tiny area.
  void add_point_source(std::size_t source, Point position) {
    const Voice& voice = voices_.back();
    const Vector local = voice.axes.local({position, {}});
    const std::size_t input = group_.inputs.size();
    group_.inputs.push_back({position, source, cell_});
    add_product(rows(voice).on_inputs[input], one_, voice.values({&local, 1}).transpose());
    group_.supply.on_inputs[input] = one_;
  }

private:
  struct DataFace {
    const Face* face = nullptr;
    WeightedMatrix inflow;
  };

  CellResidual& rows(const Voice& test) { return group_.cells.at(test.owner); }
  Matrix& block(const Voice& test, const Voice& trial) { return rows(test).on_cells[trial.owner]; }

  /// Adds a term and subtracts its transpose.
  void add_skew(const Voice& test, const Voice& trial, const Matrix& components,
                const Matrix& modes) {
    add_product(block(test, trial), components, modes);
    add_product(block(trial, test), components, -modes.transpose());
  }

  void add_volume() {
    if (space_.degree() == 0) {
      add_product(rows(voices_[0]).on_constants, one_,
                  -medium_->net_outflow(faces_) * Column::Unit(space_.modes(), 0));
      return;
    }
    const VolumeIntegrals integrals(space_, *medium_, voices_, faces_, fluxes_, rule_);
    for (const auto& term : integrals.terms()) {
      for (std::size_t k = 0; k < voices_.size(); ++k) {
        add_skew(voices_[k], voices_[k], term.components,
                 -0.5 * voices_[k].weight * integrals.conservative_transport(term, k));
      }
      if (voices_.size() == 2) { // the small cell's own term
        const Voice& host = voices_[1];
        add_skew(voices_[0], host, term.components, -host.weight * integrals.transport(term, 0, 1));
        add_skew(host, host, term.components, host.weight * integrals.transport(term, 1, 1));
      }
    }
    if (integrals.spreads()) {
      const Voice& own = voices_[0];
      add_product(block(own, own), one_, -0.5 * own.weight * integrals.spreading(0, 0));
      for (Matrix* sum : {&rows(own).on_constants, &rows(own).on_constants_by_spreading}) {
        add_product(*sum, one_, -integrals.spreading(0, 0).col(0));
      }
      if (voices_.size() == 2) {
        const Voice& host = voices_[1];
        add_product(block(host, host), one_, 0.5 * host.weight * integrals.spreading(1, 1));
        add_product(block(own, host), one_, -host.weight * integrals.spreading(0, 1));
      }
    }
  }

  void add_face(const Face& face, const FaceFlux& flux) {
    if (face.boundary && discretization_.is_fed(*face.boundary) && !flux.in.integral().isZero(0)) {
      data_faces_[*face.boundary].push_back({&face, {flux.from_data(), flux.in.weights}});
    }
    if (flux.reflection && space_.degree() > 0) {
      walls_.add(face, flux, voices_, rule_);
      return;
    }
    for (const Voice& voice : voices_) {
      const Matrix trace = voice.trace(face, rule_);
      add_flux(block(voice, voice), -0.5 * voice.weight, flux.in, trace, trace);
      add_flux(block(voice, voice), -0.5 * voice.weight, flux.out, trace, trace);
      if (face.outer) {
        add_neighbour(face, flux, voice, trace);
      } else {
        add_boundary(flux, voice, trace);
      }
    }
  }

  void add_neighbour(const Face& face, const FaceFlux& flux, const Voice& voice,
                     const Matrix& trace) {
    const WeightedMatrix inflow{flux.from_neighbour(), flux.in.weights};
    if (flux.crossing) {
      const WeightedMatrix returned{flux.crossing->returned, inflow.weights};
      add_flux(block(voice, voice), voice.weight, returned, trace, trace);
      add_flux(rows(voice).on_constants, voice.weight,
               {returned.matrix + inflow.matrix - flux.in.matrix, inflow.weights}, trace, ones_);
      rows(voice).returning += returned.integral();
    }
    const Face twin = space_.mesh().twin(face);
    for (const Voice& other : voices(space_, hosts_, *face.outer)) {
      add_flux(block(voice, other), voice.weight * other.weight, inflow, trace,
               other.trace(twin, rule_).colwise().reverse());
    }
    if (*face.outer == cell_) {
      rows(voice).returning += inflow.integral();
    }
  }

  void add_boundary(const FaceFlux& flux, const Voice& voice, const Matrix& trace) {
    Matrix& supply = group_.supply.on_cells[voice.owner];
    add_flux(supply, -voice.weight, flux.out, ones_, trace);
    Matrix jump = -one_;
    if (flux.reflection) {
      const WeightedMatrix reflected{flux.in.matrix * *flux.reflection, flux.in.weights};
      add_flux(block(voice, voice), voice.weight, reflected, trace, trace);
      add_flux(supply, voice.weight, reflected, ones_, trace);
      rows(voice).returning += reflected.integral();
      jump += *flux.reflection;
    }
    for (Matrix* sum : {&rows(voice).on_constants, &rows(voice).on_constants_at_boundary}) {
      add_flux(*sum, voice.weight, {flux.in.matrix * jump, flux.in.weights}, trace, ones_);
    }
  }

  void add_boundary_data(BoundaryId boundary, std::span<const DataFace> faces) {
    const CellAxes& axes = voices_[0].axes;
    std::vector<Vector> points;
    for (const DataFace& data : faces) {
      std::ranges::copy(face_points(axes, *data.face, rule_), std::back_inserter(points));
    }
    const int degree = space_.degree();
    const Eigen::Index per_face = rule_.points.size();
    const auto add_input = [&](Eigen::Index point) {
      const Face& face = *faces[point / per_face].face;
      group_.inputs.push_back(
          {face.from.rounded + rule_.points(point % per_face) * (face.to - face.from), boundary,
           cell_, static_cast<std::size_t>(&face - faces_.data())});
      return group_.inputs.size() - 1;
    };
    const auto add_load = [&](std::size_t input, const DataFace& data, const Matrix& values) {
      for (const Voice& voice : voices_) {
        add_flux(rows(voice).on_inputs[input], voice.weight, data.inflow,
                 voice.trace(*data.face, rule_), values);
      }
      add_flux(group_.supply.on_inputs[input], 1, data.inflow, ones_, values);
    };
    if (degree == 0) {
      for (Eigen::Index k = 0; k < std::ssize(faces); ++k) {
        add_load(add_input(k), faces[k], ones_);
      }
      return;
    }
    // A layer answers face by face, so it needs every point.
    const Skeleton samples = discretization_.has_layer(boundary)
                                 ? all_points(std::ssize(points))
                                 : sample_points(points, degree + 2);
    for (Eigen::Index sample = 0; sample < samples.weights.rows(); ++sample) {
      const std::size_t input = add_input(samples.columns[sample]);
      for (Eigen::Index k = 0; k < std::ssize(faces); ++k) {
        const Matrix values = samples.weights.block(sample, k * per_face, 1, per_face).transpose();
        if (!values.isZero(0)) {
          add_load(input, faces[k], values);
        }
      }
    }
  }

  const Discretization& discretization_;
  const Space& space_;
  const Hosts& hosts_;
  LocalMedium medium_;
  LineRule rule_;
  CellId cell_;
  GroupResidual& group_;
  std::vector<Face> faces_;
  std::vector<FaceFlux> fluxes_;
  std::vector<Voice> voices_;
  Matrix ones_, one_;
  WallSums walls_;
  std::map<BoundaryId, std::vector<DataFace>> data_faces_;
};

} // namespace

GroupResidual group_residual(const Discretization& discretization, std::span<const CellId> group) {
  GroupResidual residual;
  for (const CellId cell : group) {
    CellResidual& rows = residual.cells[cell];
    rows.on_constants.setZero(discretization.cell_size(), discretization.components());
    rows.on_constants_at_boundary = rows.on_constants_by_spreading = rows.on_constants;
    rows.returning.setZero(discretization.components(), discretization.components());
  }
  for (const CellId cell : group) {
    CellTerms terms(discretization, cell, residual);
    terms.add_all();
    add_spring_loads(discretization, cell, residual);
    discretization.linings.add_loads(cell, residual);
    for (std::size_t source = 0; source < discretization.source_cells.size(); ++source) {
      if (discretization.source_cells[source] == cell) {
        terms.add_point_source(source, discretization.source_points[source]);
      }
    }
  }
  add_damping(discretization, group, residual);
  const LocalMedium medium(discretization.media, group[0]);
  for (Matrix& block : std::views::values(residual.supply.on_cells)) {
    block = medium.as_mass(block);
  }
  for (Matrix& block : std::views::values(residual.supply.on_inputs)) {
    block = medium.as_mass(block);
  }
  for (Matrix& block : std::views::values(residual.supply.on_memories)) {
    block = medium.as_mass(block);
  }
  return residual;
}

MemoryResidual memory_residual(const Discretization& discretization, const Item& memory) {
  if (const auto* lining = std::get_if<LiningId>(&memory)) {
    return {discretization.linings.residual(*lining)};
  }
  return spring_residual(discretization, std::get<SpringId>(memory));
}

} // namespace kerf
