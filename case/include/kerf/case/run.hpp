#pragma once

#include <kerf/case/case.hpp>
#include <kerf/mesh/summary.hpp>
#include <kerf/solver/recorder.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

/// Where a run stands.
struct RunStatus {
  std::int64_t first_step = 0; ///< Where this stretch of stepping began.
  std::int64_t step = 0;
  std::int64_t steps = 0;
  double time = 0;
  double seconds = 0; ///< Wall time since `first_step`.
};

/// The callbacks may be empty. Each rank calls its own, from the calling thread, and what one of
/// them throws ends the run on all ranks.
struct RunOptions {
  Execution execution{};
  std::optional<std::filesystem::path> mesh_file{}; ///< In place of the case's shapes.
  std::optional<std::filesystem::path> restart{};   ///< A checkpoint of the same case.
  WarningSink warn{};
  WarningSink note{}; ///< Told what became of earlier results.
  /// Called while stepping, about once a second or more often, and after the last step.
  std::function<void(const RunStatus&)> progress{};
  /// Asked as often. An answer, which completes "interrupted by …", stops the run.
  std::function<std::optional<std::string>()> stop{};
};

/// A run has stopped as it was asked to, with a checkpoint if it has an output directory.
class Interrupted : public RunError {
public:
  using RunError::RunError;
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
  Setup setup;                          ///< With the steps that were taken, if the run went quiet.
  std::optional<Resolution> resolution; ///< To 1% over the whole run.
  int ranks = 1;
  double end_time = 0;
  std::int64_t first_step = 0; ///< Not 0 after a restart.
  std::optional<Errors> errors;
  std::optional<Monitor> monitor;
  std::optional<std::filesystem::path> directory;
  Timings seconds;
  std::optional<Answers> answers{};
  std::vector<std::string> probe_names{}, section_names{}, port_names{};
  std::optional<std::string> driven_port{};
};

/// A case that is meshed and set up, with its output directory taken.
/// With several ranks, the constructors and the next three calls are collective and throw on all.
class CaseRun {
public:
  /// Throws InputError with the file, the line and the key.
  explicit CaseRun(const Case& input, const RunOptions& options = {});
  /// With the shapes that `read_shapes` gave, so that many runs need read them only once.
  CaseRun(const Case& input, const std::vector<Shape>& shapes, const RunOptions& options);
  CaseRun(CaseRun&&) noexcept;
  CaseRun& operator=(CaseRun&&) noexcept;
  ~CaseRun();

  /// Steps and records until the end time. After Interrupted, another call goes on.
  RunResult finish();
  /// Takes and records some of these steps: as many as fit in a moment. No callback is called.
  void advance_briefly(std::int64_t most_steps);
  /// Of the run so far.
  RunResult result();

  /// To look at the solution, or to step by hand as `Recorder` describes.
  [[nodiscard]] Simulation& simulation();
  [[nodiscard]] Recorder& recorder();

private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Collective. All that `kerf-solve` does with a case, but for printing.
RunResult run_case(const Case& input, const RunOptions& options = {});

} // namespace kerf
