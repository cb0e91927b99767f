#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// The flux that the scheme takes on a face: the upwind one, or round corners its lossless part.
FaceFlux scheme_flux(const Discretization& discretization, const Face& face, FaceFlux upwind);

} // namespace kerf
