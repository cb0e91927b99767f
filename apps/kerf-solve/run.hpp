#pragma once

#include "options.hpp"

#include "common/case.hpp"
#include "common/program.hpp"

#include <kerf/mesh/summary.hpp>
#include <kerf/solver/monitor.hpp>
#include <kerf/solver/simulation.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

/// What every stage needs.
struct Session {
  const Program& program;
  const SolveOptions& options;
  std::shared_ptr<const Communicator> ranks;

  [[nodiscard]] WarningSink notes() const {
    return [this](const std::string& message) { program.note(message); };
  }
  [[nodiscard]] WarningSink warnings() const {
    return [this](const std::string& message) { program.warn(message); };
  }
};

/// Wall time in seconds.
struct Timings {
  double mesh = 0;
  double setup = 0; ///< Includes the mesh.
  double stepping = 0;
  double output = 0;
};

/// What a finished run has to report.
struct RunResult {
  Grid grid;
  MeshSummary mesh;
  std::vector<std::string> unknowns;
  Scheme scheme;
  Setup setup;
  int ranks = 1;
  double end_time = 0;
  std::int64_t first_step = 0; ///< Not 0 after a restart.
  std::optional<Errors> errors;
  std::optional<Monitor> monitor;
  std::optional<std::filesystem::path> directory;
  Timings seconds;
};

/// Collective. The shapes are not used if the options name a mesh.
RunResult run_case(const Session& session, const Case& input, const std::vector<Shape>& shapes);

} // namespace kerf
