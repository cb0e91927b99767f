#pragma once

#include <kerf/case/case.hpp>
#include <kerf/geometry/read.hpp>

#include <filesystem>
#include <optional>

// A mesh from each kind of input. Each function throws InputError with the file's name.

namespace kerf {

struct TimedMesh {
  Mesh mesh;
  double seconds = 0;                    ///< To cut it, or to read it from a mesh file.
  std::vector<GeometrySource> sources{}; ///< The geometry files that were read.
};

struct SourcedShapes {
  std::vector<Shape> shapes;
  std::vector<GeometrySource> sources;
};

/// As `read_shapes`, with what their files say of themselves.
SourcedShapes read_sourced_shapes(const Case& input, const WarningSink& warn = {});

/// Square cells round a shape, `cells` of them along its longer side, with a tenth of its size to
/// spare on each side. The spacing and corners are short decimals, to be copied into a case.
Grid fitted_grid(const Box& bounds, int cells);

/// How to mesh a geometry file that has no case.
struct GeometryMeshing {
  int cells = 0; ///< As for `fitted_grid`.
  Role role = Role::solid;
  std::optional<double> tolerance{};
  ReadOptions reading{};
};

TimedMesh mesh_from_geometry_file(const std::filesystem::path& file, const GeometryMeshing& meshing,
                                  const WarningSink& warn = {});
TimedMesh mesh_from_case(const Case& input, const WarningSink& warn = {});
TimedMesh mesh_from_mesh_file(const std::filesystem::path& file);

} // namespace kerf
