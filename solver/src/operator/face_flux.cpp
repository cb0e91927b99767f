#include "operator/face_flux.hpp"

#include <cmath>

namespace kerf {
namespace {

// A thin region's long walls would absorb as a corner does, wherever it bends or narrows.
bool would_lock(const Discretization& discretization, const Face& face) {
  const Collar& collar = discretization.collar;
  const CellId cell = face.inner;
  if (face.outer) {
    return collar.contains(cell) && collar.contains(*face.outer);
  }
  return discretization.media.boundaries(cell)[*face.boundary].reflection &&
         !collar.tied().empty() &&
         (collar.contains(cell) || collar.has_kink(cell) || discretization.hosts.slowed(cell));
}

/// The share of the upwind penalty that the tied components keep. It damps what springs would let
/// ring; all of it would cost a resonator a tenth of its Q.
double dashpot(const Discretization& discretization, const Face& face) {
  constexpr double usual = 0.25;
  constexpr double in_plate = 0.04; // its softer springs leave larger jumps
  const CellId outer = face.outer.value_or(face.inner);
  // With a penalty, slowing a cell's own equations would not hold back those of its neighbours.
  if (discretization.hosts.slowed(face.inner) || discretization.hosts.slowed(outer)) {
    return 0;
  }
  const Collar& collar = discretization.collar;
  return collar.in_plate(face.inner) && collar.in_plate(outer) ? in_plate : usual;
}

/// A slit's velocity says more about the flow through its mouth than the room's does.
double lean(const Discretization& discretization, const Face& face) {
  constexpr double narrow_mouth = 0.05; // leaning on wider faces costs time step
  const Hosts& hosts = discretization.hosts;
  const double inner = discretization.mesh.area(hosts.leader(face.inner));
  const double outer = discretization.mesh.area(hosts.leader(face.outer.value_or(face.inner)));
  const double narrow =
      std::max(0.0, 1 - face.length / (narrow_mouth * std::sqrt(std::max(inner, outer))));
  return narrow * (outer - inner) / (outer + inner);
}

/// The outside state with which a flux without penalty makes a wall of this reflection. Nothing for
/// a wall that takes up so much that a penalty does no harm.
std::optional<Matrix> yielding_image(double reflection, Vector normal) {
  constexpr double least_reflection = 0.6;
  const double size = std::abs(reflection);
  const Eigen::Vector2d leak = 2 * (1 - size) / (1 + size) * Eigen::Vector2d(normal.x, normal.y);
  Matrix image = std::copysign(1.0, reflection) * Eigen::Vector3d(1, -1, -1).asDiagonal();
  if (reflection > 0) {
    image.bottomLeftCorner(2, 1) = leak;
  } else {
    image.topRightCorner(1, 2) = leak.transpose();
  }
  return size > least_reflection ? std::optional(image) : std::nullopt;
}

/// The upwind flux with only a share of its penalty on the tied components, and none on the others.
/// It takes those others from the inner cell at a lean of 1, and from the outer one at −1.
FaceFlux unlocked(const FaceFlux& upwind, std::span<const Eigen::Index> tied, double lean,
                  double share) {
  const auto kept = [&](const Matrix& matrix) {
    Matrix part = Matrix::Zero(matrix.rows(), matrix.cols());
    part(tied, Eigen::all) = matrix(tied, Eigen::all);
    part(Eigen::all, tied) = matrix(Eigen::all, tied);
    part(tied, tied) *= share;
    return part;
  };
  Matrix leaning = (upwind.crossing ? 0 : -lean) * (upwind.out.matrix - upwind.in.matrix) / 2;
  leaning(tied, Eigen::all) *= -1;
  FaceFlux flux = upwind;
  flux.in.matrix = kept(upwind.in.matrix) + leaning;
  flux.out.matrix = kept(upwind.out.matrix) + leaning;
  if (upwind.crossing) {
    flux.crossing = {kept(upwind.crossing->returned), kept(upwind.crossing->passed)};
  }
  return flux;
}

} // namespace

FaceFlux wall_flux(const Discretization& discretization, const Face& face, FaceFlux upwind) {
  if (!face.boundary) {
    return upwind;
  }
  const Boundary& boundary = discretization.media.boundaries(face.inner)[*face.boundary];
  if (boundary.yielding) {
    *upwind.reflection *=
        discretization.linings.admittance(discretization.media, *face.boundary, face.inner)
            .reflection();
  } else if (boundary.drive != Boundary::Drive::state) {
    const auto [x, y] = face.normal();
    upwind.drive = Matrix::Zero(3, 3);
    upwind.drive->col(0) = boundary.drive == Boundary::Drive::velocity
                               ? Eigen::Vector3d(0, -2 * x, -2 * y)
                               : Eigen::Vector3d(2, 0, 0);
  }
  return upwind;
}

FaceFlux scheme_flux(const Discretization& discretization, const Face& face, FaceFlux upwind) {
  upwind = wall_flux(discretization, face, std::move(upwind));
  if (!would_lock(discretization, face)) {
    return upwind;
  }
  const std::span<const Eigen::Index> tied = discretization.collar.tied();
  if (face.boundary && discretization.media.boundaries(face.inner)[*face.boundary].yielding) {
    FaceFlux flux = unlocked(upwind, tied, 0, 0);
    flux.reflection = yielding_image((*upwind.reflection)(0, 0), face.normal());
    return flux.reflection && !discretization.linings.remembers(*face.boundary) ? flux : upwind;
  }
  return unlocked(upwind, tied, lean(discretization, face), dashpot(discretization, face));
}

} // namespace kerf
