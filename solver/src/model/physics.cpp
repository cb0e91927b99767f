#include "model/physics.hpp"

#include <algorithm>

namespace kerf {

Physics::Physics(const Mesh& mesh, const Problem& problem)
    : system(working_system(problem.equation)), boundaries(mesh, problem, system) {
  if (Flow::varies(problem.equation)) {
    flow.emplace(mesh, problem.equation, boundaries);
    return;
  }
  const double parallel = 1e-11 * system.wave_speed();
  for (const Face& face : sealed_faces(mesh, boundaries)) {
    if (const double speed = symmetric_norm(system.across(face.normal())); speed > parallel) {
      refuse_crossed_wall(mesh, face, speed);
    }
  }
}

FaceFlux Physics::flux(const Face& face, const LineRule& rule) const {
  if (flow) {
    const Column rates = flow->rates(face, rule);
    const Matrix one = Matrix::Ones(1, 1);
    return {{one, (-rates).cwiseMax(0)}, {one, rates.cwiseMax(0)}};
  }
  const Vector normal = boundaries.seals(face) ? Vector{} : face.normal();
  const Matrix across = system.across(normal);
  Matrix absolute = system.absolute(normal);
  if (!system.commuting && normal.x != 0 && normal.y != 0) {
    // Rounding can turn a zero eigenvalue negative, which a slanted sliver's tiny area would
    // magnify into growth. This keeps |C| positive semi-definite.
    const auto moves = (system.a.cwiseAbs() + system.b.cwiseAbs()).rowwise().sum().array() > 0;
    absolute.diagonal().array() += 5e-16 * absolute.trace() * moves.cast<double>();
  }
  const Column weights = face.length * rule.weights;
  FaceFlux flux{{(absolute - across) / 2, weights}, {(absolute + across) / 2, weights}};
  // Waves that run along a boundary need no data, whichever way their rounding falls.
  const double round_off = 4e-16 * std::max(largest_entry(system.a), largest_entry(system.b));
  if (face.boundary && largest_entry(flux.in.matrix) <= round_off) {
    flux.in.matrix.setZero();
  }
  return flux;
}

Matrix Physics::throughput(std::span<const Face> faces, const LineRule& rule) const {
  Matrix sum = Matrix::Zero(system.size(), system.size());
  for (const Face& face : faces) {
    sum += flux(face, rule).in.integral();
  }
  if (flow) {
    sum(0, 0) = std::max(0.0, sum(0, 0) + flow->net_outflow(faces));
  }
  return sum;
}

} // namespace kerf
