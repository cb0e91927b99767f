#pragma once

#include <kerf/geometry/read.hpp>
#include <kerf/mesh/summary.hpp>

#include <string>
#include <vector>

// What kerf-mesh prints. docs/meshing.md gives the keys of the JSON.

namespace kerf {

struct MeshFindings {
  Mesh mesh;
  MeshSummary summary;
  double seconds = 0;
  std::vector<CellId> asked_cells{}; ///< To be described face by face.
  bool checked = false;              ///< The invariants were verified, and hold.
  std::vector<GeometrySource> sources{};
};

std::string text_report(const MeshFindings& findings);
std::string json_report(const MeshFindings& findings);

} // namespace kerf
