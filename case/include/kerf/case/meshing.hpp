#pragma once

#include <kerf/case/case.hpp>

#include <filesystem>
#include <optional>

// A mesh from each kind of input. Each function throws InputError with the file's name.

namespace kerf {

struct TimedMesh {
  Mesh mesh;
  double seconds = 0; ///< To cut it, or to read it from a mesh file.
};

/// Square cells round a shape, `cells` of them along its longer side, with a tenth of its size to
/// spare on each side. The spacing and corners are short decimals, to be copied into a case.
Grid fitted_grid(const Box& bounds, int cells);

/// How to mesh a geometry file that has no case.
struct GeometryMeshing {
  int cells = 0; ///< As for `fitted_grid`.
  Role role = Role::solid;
  std::optional<double> tolerance{};
};

TimedMesh mesh_from_geometry_file(const std::filesystem::path& file, const GeometryMeshing& meshing,
                                  const WarningSink& warn = {});
TimedMesh mesh_from_case(const Case& input, const WarningSink& warn = {});
TimedMesh mesh_from_mesh_file(const std::filesystem::path& file);

} // namespace kerf
