#include "operator/face_flux.hpp"

#include <cmath>

namespace kerf {
namespace {

// A thin region's long walls would absorb as a corner does, wherever it bends or narrows.
bool is_lossless(const Discretization& discretization, const Face& face) {
  const Collar& collar = discretization.collar;
  const CellId cell = face.inner;
  if (face.outer) {
    return collar.contains(cell) && collar.contains(*face.outer);
  }
  return discretization.media.boundaries(cell)[*face.boundary].reflection &&
         !collar.tied().empty() &&
         (collar.contains(cell) || collar.has_kink(cell) || discretization.hosts.slowed(cell));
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

} // namespace

FaceFlux scheme_flux(const Discretization& discretization, const Face& face, FaceFlux upwind) {
  if (is_lossless(discretization, face)) {
    return discretization.collar.lossless(upwind, lean(discretization, face));
  }
  return upwind;
}

} // namespace kerf
