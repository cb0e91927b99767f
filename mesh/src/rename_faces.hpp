#pragma once

#include "boundary_walk.hpp"

#include <map>

namespace kerf {

/// A part of a boundary face, as shares of the way along it, and the boundary that it goes to.
struct RenamedPart {
  double begin = 0;
  double end = 1;
  BoundaryId boundary;
};

/// For each face, its parts in order. They do not overlap.
using RenamedFaces = std::map<FaceAt, std::vector<RenamedPart>>;

/// The cells keep their numbers; whole ones that have such a face become pieces.
Mesh rename_faces(const Mesh& mesh, std::vector<std::string> boundary_names,
                  const RenamedFaces& renamed);

} // namespace kerf
