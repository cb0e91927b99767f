#include "operator/spring_terms.hpp"

#include "media/local_medium.hpp"
#include "stabilize/voices.hpp"

namespace kerf {
namespace {

/// The integrals over one spring's faces.
class SpringTerms {
public:
  SpringTerms(const Discretization& discretization, SpringId id)
      : discretization_(discretization), spring_(discretization.springs[id]),
        faces_(faces_of(discretization.mesh, spring_)),
        rule_(gauss_rule(discretization.scheme.degree + 1)), per_face_(rule_.points.size()),
        tests_(spring_modes(discretization.space, faces_, rule_).transpose()) {
    LocalMedium medium(discretization.media, spring_.cell);
    for (Eigen::Index k = 0; const Face& face : faces_) {
      const FaceFlux flux = medium.flux(face, rule_);
      drives_.push_back(spring_drive(flux, discretization.collar.tied()));
      tests_.middleCols(per_face_ * k++, per_face_) *= flux.in.weights.asDiagonal();
    }
  }

  /// For each voice at an end: the spring's unknowns × its coefficients.
  [[nodiscard]] std::map<CellId, Matrix> on_voices(std::size_t end) const {
    std::map<CellId, Matrix> blocks;
    const CellId cell = end == 0 ? spring_.cell : *spring_.other;
    for (const Voice& voice : voices(discretization_.space, discretization_.hosts, cell)) {
      for (std::size_t k = 0; k < faces_.size(); ++k) {
        const Matrix trace =
            end == 0 ? voice.trace(faces_[k], rule_)
                     : voice.trace(discretization_.mesh.twin(faces_[k]), rule_).colwise().reverse();
        add_product(blocks[voice.owner], voice.weight * drives_[k][end], tests_on(k) * trace);
      }
    }
    return blocks;
  }

  /// The spring's unknowns × a state that is constant in its first cell.
  [[nodiscard]] Matrix on_constants() const {
    Matrix block;
    for (std::size_t k = 0; k < faces_.size(); ++k) {
      add_product(block, drives_[k][0], tests_on(k).rowwise().sum());
    }
    return block;
  }

  /// Adds the value that a wall prescribes, if it is not zero.
  void add_wall_data(MemoryResidual& rows) const {
    const std::optional<BoundaryId> wall = faces_.front().boundary;
    if (!wall || !discretization_.is_fed(*wall)) {
      return;
    }
    const CellAxes axes = discretization_.space.axes(spring_.cell);
    std::vector<Vector> points;
    for (const Face& face : faces_) {
      std::ranges::copy(face_points(axes, face, rule_), std::back_inserter(points));
    }
    const Skeleton samples = sample_points(points, discretization_.scheme.degree + 2);
    for (Eigen::Index sample = 0; const Eigen::Index point : samples.columns) {
      Matrix& block = rows.on_inputs[rows.inputs.size()];
      rows.inputs.push_back({axes.global(points[point]), *wall, spring_.cell});
      for (Eigen::Index k = 0; k < std::ssize(faces_); ++k) {
        add_product(block, drives_[k][1],
                    tests_on(k) *
                        samples.weights.block(sample, k * per_face_, 1, per_face_).transpose());
      }
      ++sample;
    }
  }

private:
  [[nodiscard]] Matrix tests_on(std::size_t face) const {
    return tests_.middleCols(static_cast<Eigen::Index>(face) * per_face_, per_face_);
  }

  const Discretization& discretization_;
  const Spring& spring_;
  std::vector<Face> faces_;
  LineRule rule_;
  Eigen::Index per_face_;
  Matrix tests_; ///< Modes × points, with the points' weights.
  std::vector<std::array<Matrix, 2>> drives_;
};

/// For a guest and for its host: the spring's unknowns × their coefficients. The mass form ties the
/// two with a heavy weight. Left to the springs on its faces, their difference would swing as
/// slowly as the waves do.
std::map<CellId, Matrix> guest_blocks(const Discretization& discretization, CellId cell) {
  const int degree = discretization.scheme.degree;
  const Guest& guest = *discretization.hosts.guest(cell);
  constexpr std::array<double, max_degree + 1> in_crossings{0, 2.4, 4.8, 8}; // about 0.7 a step
  const double frequency =
      in_crossings[degree] * discretization.time.wave_speed / discretization.mesh.grid().h();
  const Matrix tied = discretization.mesh.area(cell) * frequency * std::sqrt(guest.penalty()) *
                      Matrix::Identity(discretization.components(), discretization.components())(
                          discretization.collar.tied(), Eigen::all);
  const Eigen::Index modes = discretization.space.modes();
  std::map<CellId, Matrix> blocks;
  add_product(blocks[cell], tied, Matrix::Identity(modes, modes));
  add_product(blocks[guest.host], -tied, guest.continuation);
  return blocks;
}

void add_pull(SpringId id, const std::map<CellId, Matrix>& blocks, GroupResidual& group) {
  for (const auto& [owner, block] : blocks) {
    add_product(group.cells.at(owner).on_memories[id], Matrix::Ones(1, 1), -block.transpose());
  }
}

} // namespace

MemoryResidual spring_residual(const Discretization& discretization, SpringId id) {
  const Spring& spring = discretization.springs[id];
  MemoryResidual rows;
  if (const double rate =
          std::min(discretization.media.damping(spring.cell),
                   discretization.media.damping(spring.other.value_or(spring.cell)));
      rate > 0) { // so that every mode of a damped medium decays at its rate
    rows.on_memories[id] = -rate * discretization.mass(id).asDiagonal();
  }
  if (spring.kind == Spring::Kind::guest) {
    rows.on_cells = guest_blocks(discretization, spring.cell);
    return rows;
  }
  const SpringTerms terms(discretization, id);
  for (std::size_t end = 0; end < (spring.other ? 2 : 1); ++end) {
    for (const auto& [owner, block] : terms.on_voices(end)) {
      add_product(rows.on_cells[owner], Matrix::Ones(1, 1), block);
    }
  }
  terms.add_wall_data(rows);
  return rows;
}

void add_spring_loads(const Discretization& discretization, CellId cell, GroupResidual& group) {
  for (const SpringId id : discretization.springs.at(cell)) {
    const Spring& spring = discretization.springs[id];
    if (spring.kind == Spring::Kind::guest) {
      add_pull(id, guest_blocks(discretization, cell), group);
      continue;
    }
    const SpringTerms terms(discretization, id);
    for (const std::size_t end : {0, 1}) {
      if (cell == (end == 0 ? spring.cell : spring.other)) {
        add_pull(id, terms.on_voices(end), group);
      }
    }
    if (spring.kind == Spring::Kind::wall) {
      group.supply.on_memories[id] = -terms.on_constants().transpose();
    }
  }
}

} // namespace kerf
