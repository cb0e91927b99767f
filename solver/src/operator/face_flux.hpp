#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// The upwind flux with what a real wall does at once, and with the way in which its data drives
/// it.
FaceFlux wall_flux(const Discretization& discretization, const Face& face, FaceFlux upwind);

/// The flux that the scheme takes on a face: that one, or round corners its lossless part.
FaceFlux scheme_flux(const Discretization& discretization, const Face& face, FaceFlux upwind);

} // namespace kerf
