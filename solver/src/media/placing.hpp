#pragma once

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

namespace kerf {

// Where in a mesh the materials lie, and where they are sampled.

/// Places in the list. Throws ProblemError for a material on a shape that the mesh does not know.
std::vector<std::optional<std::size_t>> materials_by_region(const Mesh& mesh,
                                                            std::span<const Material> materials);

/// The centroid, or the centre of the largest triangle if the centroid lies in another cell or
/// none.
Point point_inside(const Mesh& mesh, CellId cell);

/// The ranges are in order.
Box bounds_of(const Mesh& mesh, std::span<const CellRange> cells);

} // namespace kerf
