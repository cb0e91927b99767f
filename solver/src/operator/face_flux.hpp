#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// The upwind flux with what a real wall does at once, and with the way in which its data drives
/// it.
FaceFlux wall_flux(const Discretization& discretization, const Face& face, FaceFlux upwind);

/// The flux that the scheme takes on a face: that one, or where that would lock, the same
/// without its penalty on the velocity of sound or the traction of a solid.
FaceFlux scheme_flux(const Discretization& discretization, const Face& face, FaceFlux upwind);

} // namespace kerf
