#pragma once

#include "request.hpp"

#include <kerf/mesh/mesh.hpp>

namespace kerf {

struct TimedMesh {
  Mesh mesh;
  double seconds = 0; ///< To cut it, or to read it from a mesh file.
};

/// The mesh of whichever kind of input was given.
TimedMesh obtain_mesh(const MeshRequest& request, const WarningSink& warn);

} // namespace kerf
