#pragma once

#include "common/program.hpp"

#include <kerf/case/meshing.hpp>

#include <cstdint>

namespace kerf {

enum class InputKind : std::uint8_t { case_file, geometry_file, mesh_file };
enum class OutputKind : std::uint8_t { picture, vtu, mesh_file };

struct MeshOutput {
  std::filesystem::path file;
  OutputKind kind = OutputKind::picture;
};

/// What the command line of kerf-mesh asks for.
struct MeshRequest {
  CommandLine line;
  InputKind input_kind = InputKind::case_file;
  GeometryMeshing meshing; ///< For a geometry file.

  bool check = false;
  std::vector<Point> points;
  std::vector<MeshOutput> outputs;
  std::optional<Box> zoom;
};

/// Empty after --help and --version. Throws InputError for wrong usage.
std::optional<MeshRequest> read_request(const Program& program, std::span<char*> arguments);

} // namespace kerf
