#include "band/weak_form.hpp"

#include "band/volume_terms.hpp"
#include "space/voices.hpp"

namespace kerf {
namespace {

/// target += components ⊗ modes.
void add_product(Matrix& target, const Matrix& components, const Matrix& modes) {
  if (target.size() == 0) {
    target.setZero(components.rows() * modes.rows(), components.cols() * modes.cols());
  }
  for (Eigen::Index a = 0; a < components.rows(); ++a) {
    for (Eigen::Index b = 0; b < components.cols(); ++b) {
      if (components(a, b) != 0) {
        target.block(a * modes.rows(), b * modes.cols(), modes.rows(), modes.cols()) +=
            components(a, b) * modes;
      }
    }
  }
}

/// target += factor ∫ ⟨flux u, v⟩, given the values of v and u at the face's points.
void add_flux(Matrix& target, double factor, const WeightedMatrix& flux, const Matrix& test,
              const Matrix& trial) {
  add_product(target, flux.matrix, factor * test.transpose() * flux.weights.asDiagonal() * trial);
}

/// The terms of one cell, added to the residuals of its voices' owners.
class CellTerms {
public:
  CellTerms(const Discretization& parts, CellId cell, GroupResidual& group)
      : parts_(parts), cell_(cell), group_(group), faces_(parts.mesh.faces(cell)),
        voices_(voices(parts.space, parts.hosts, cell)),
        ones_(Matrix::Ones(parts.face_rule.points.size(), 1)) {}

  void add_all() {
    add_volume();
    for (const Face& face : faces_) {
      add_face(face);
    }
    for (const auto& [boundary, faces] : data_faces_) {
      add_boundary_data(boundary, faces);
    }
    add_point_sources();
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
    const Matrix one = Matrix::Identity(parts_.components(), parts_.components());
    if (parts_.scheme.degree == 0 || parts_.hosts.dropped(cell_)) {
      if (parts_.physics.flow) {
        rows(voices_[0]).on_constants(0, 0) -= parts_.physics.flow->net_outflow(faces_);
      }
      return;
    }
    const VolumeIntegrals integrals(parts_, voices_, faces_);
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
    if (parts_.physics.flow) {
      const Voice& own = voices_[0];
      add_product(block(own, own), one, -0.5 * own.weight * integrals.spreading(0, 0));
      add_product(rows(own).on_constants, one, -integrals.spreading(0, 0).col(0));
      if (voices_.size() == 2) {
        const Voice& host = voices_[1];
        add_product(block(host, host), one, 0.5 * host.weight * integrals.spreading(1, 1));
        add_product(block(own, host), one, -host.weight * integrals.spreading(0, 1));
      }
    }
  }

  void add_face(const Face& face) {
    const FaceFlux flux = parts_.physics.flux(face, parts_.face_rule);
    for (const Voice& voice : voices_) {
      const Matrix trace = voice.trace(face, parts_.face_rule);
      add_flux(block(voice, voice), -0.5 * voice.weight, flux.in, trace, trace);
      add_flux(block(voice, voice), -0.5 * voice.weight, flux.out, trace, trace);
      if (face.outer) {
        add_neighbour(face, flux.in, voice, trace);
      } else {
        add_boundary(parts_.physics.boundaries[*face.boundary], flux, voice, trace);
      }
    }
    const bool takes_inflow = !flux.in.integral().isZero(0);
    if (face.boundary && parts_.physics.boundaries[*face.boundary].data && takes_inflow) {
      data_faces_[*face.boundary].push_back({&face, flux.in});
    }
  }

  void add_neighbour(const Face& face, const WeightedMatrix& inflow, const Voice& voice,
                     const Matrix& trace) {
    const Face twin = parts_.mesh.twin(face);
    for (const Voice& other : voices(parts_.space, parts_.hosts, *face.outer)) {
      add_flux(block(voice, other), voice.weight * other.weight, inflow, trace,
               other.trace(twin, parts_.face_rule).colwise().reverse());
    }
    if (*face.outer == cell_) {
      rows(voice).returning += inflow.integral();
    }
  }

  void add_boundary(const Boundary& boundary, const FaceFlux& flux, const Voice& voice,
                    const Matrix& trace) {
    Matrix& supply = group_.supply.on_cells[voice.owner];
    add_flux(supply, -voice.weight, flux.out, ones_, trace);
    Matrix jump = -Matrix::Identity(parts_.components(), parts_.components());
    if (boundary.reflection) {
      const WeightedMatrix reflected{flux.in.matrix * *boundary.reflection, flux.in.weights};
      add_flux(block(voice, voice), voice.weight, reflected, trace, trace);
      add_flux(supply, voice.weight, reflected, ones_, trace);
      rows(voice).returning += reflected.integral();
      jump += *boundary.reflection;
    }
    add_flux(rows(voice).on_constants, voice.weight, {flux.in.matrix * jump, flux.in.weights},
             trace, ones_);
  }

  void add_boundary_data(BoundaryId boundary, std::span<const DataFace> faces) {
    const Frame& frame = voices_[0].frame;
    const LineRule& rule = parts_.face_rule;
    std::vector<Vector> points;
    for (const DataFace& data : faces) {
      std::ranges::copy(face_points(frame, *data.face, rule), std::back_inserter(points));
    }
    const int degree = parts_.scheme.degree;
    const Eigen::Index per_face = rule.points.size();
    const auto add_input = [&](Eigen::Index point) {
      const Face& face = *faces[point / per_face].face;
      group_.inputs.push_back(
          {face.from.rounded + rule.points(point % per_face) * (face.to - face.from), boundary});
      return group_.inputs.size() - 1;
    };
    const auto add_load = [&](std::size_t input, const DataFace& data, const Matrix& values) {
      for (const Voice& voice : voices_) {
        add_flux(rows(voice).on_inputs[input], voice.weight, data.inflow,
                 voice.trace(*data.face, rule), values);
      }
      add_flux(group_.supply.on_inputs[input], 1, data.inflow, ones_, values);
    };
    if (degree == 0) {
      for (Eigen::Index k = 0; k < std::ssize(faces); ++k) {
        add_load(add_input(k), faces[k], ones_);
      }
      return;
    }
    const Skeleton samples = sample_points(points, degree + 2);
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

  // A guest's host takes the source, which would otherwise be divided by a tiny area.
  void add_point_sources() {
    const Matrix one = Matrix::Identity(parts_.components(), parts_.components());
    for (std::size_t source = 0; source < parts_.source_cells.size(); ++source) {
      if (parts_.source_cells[source] == cell_) {
        const Point position = parts_.problem.point_sources[source].position;
        const Voice& voice = voices_.back();
        const Vector local = voice.frame.local({position, {}});
        const std::size_t input = group_.inputs.size();
        group_.inputs.push_back({position, source});
        add_product(rows(voice).on_inputs[input], one, voice.values({&local, 1}).transpose());
        group_.supply.on_inputs[input] = one;
      }
    }
  }

  const Discretization& parts_;
  CellId cell_;
  GroupResidual& group_;
  std::vector<Face> faces_;
  std::vector<Voice> voices_;
  Matrix ones_;
  std::map<BoundaryId, std::vector<DataFace>> data_faces_;
};

} // namespace

GroupResidual group_residual(const Discretization& parts, std::span<const CellId> group) {
  GroupResidual residual;
  for (const CellId cell : group) {
    CellResidual& rows = residual.cells[cell];
    rows.on_constants.setZero(parts.cell_size(), parts.components());
    rows.returning.setZero(parts.components(), parts.components());
  }
  for (const CellId cell : group) {
    CellTerms(parts, cell, residual).add_all();
  }
  return residual;
}

} // namespace kerf
