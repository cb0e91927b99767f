#pragma once

#include <kerf/mesh/mesh.hpp>

namespace kerf::test {

/// Checks each cell's region by testing points of the cell against the interfaces, and that ranges
/// and sizes agree. Interfaces must be unplaced Polygons or Rectangles.
void expect_regions_of(const Mesh& mesh, const std::vector<Shape>& shapes);

/// The sum over the regions that list this shape.
double area_in_shape(const Mesh& mesh, std::size_t position);

} // namespace kerf::test
