#pragma once

#include <kerf/mesh/summary.hpp>

namespace kerf {

/// What kerf-mesh has to say.
struct Findings {
  Mesh mesh;
  MeshSummary summary;
  double seconds = 0;
  std::vector<CellId> asked_cells; ///< Those at the points of --at.
  bool checked = false;            ///< The invariants were verified, and hold.
};

std::string findings_as_text(const Findings& findings);
std::string findings_as_json(const Findings& findings);

} // namespace kerf
