#pragma once

#include <kerf/mesh/mesh.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// Each of these takes time in proportion to the pieces and the number of rows, not to the cells.

namespace kerf {

struct BoundaryLength {
  std::string name;
  double length = 0;
};

/// Cells that are connected through faces.
struct Component {
  CellId first;
  std::size_t cells = 0;
  double area = 0;
};

/// The cut cells with `lower` <= fraction < `upper`.
struct FractionBin {
  double lower = 0;
  double upper = 0;
  std::size_t cells = 0;
};

struct MeshSummary {
  std::size_t cells = 0;
  std::size_t cut_cells = 0;        ///< Those with a fraction below 1.
  std::size_t split_grid_cells = 0; ///< Grid cells that hold more than one cell.
  std::size_t faces = 0;            ///< A face between two cells counts once.
  std::size_t boundary_faces = 0;
  double area = 0;
  double wall_length = 0;                 ///< Of the boundary faces that are not on the box.
  std::vector<BoundaryLength> boundaries; ///< Those that have a face, in the mesh's order.
  std::vector<Component> components;      ///< The largest first.
  double min_fraction = 1;
  std::vector<FractionBin> histogram; ///< From the smallest fractions up.
  std::vector<CellId> smallest_cells; ///< Cut cells, the smallest first.

  /// The least area per perimeter of a cell over that of a whole one: about the share of the
  /// whole-cell time step at which a scheme without stabilization is stable.
  double time_step_ratio = 1;
};

/// Lists at most `smallest` of the smallest cells.
MeshSummary summarize(const Mesh& mesh, std::size_t smallest = 5);

struct RegionSize {
  std::size_t cells = 0;
  double area = 0;
};

/// One for each region, in order.
std::vector<RegionSize> region_sizes(const Mesh& mesh);

/// Verifies that areas, normals, corners, adjacency and regions agree with each other. Returns a
/// sentence for each of the first faults, and nothing for a sound mesh.
std::vector<std::string> check_mesh(const Mesh& mesh);

/// A hash of the grid, cells, faces and names. A mesh read from a file keeps it.
std::uint64_t fingerprint(const Mesh& mesh);

/// A hash of the regions, their shapes and the shapes' names, which `fingerprint` leaves out. An
/// interface that moves from one grid line to another changes only this one.
std::uint64_t region_fingerprint(const Mesh& mesh);

} // namespace kerf
