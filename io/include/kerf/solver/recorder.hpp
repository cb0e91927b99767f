#pragma once

#include <kerf/solver/monitor.hpp>
#include <kerf/solver/run_directory.hpp>
#include <kerf/solver/simulation.hpp>
#include <kerf/solver/snapshot.hpp>

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// In kerf::solver_io.

namespace kerf {

/// What makes a case this case, by name. A checkpoint is refused if a text differs, or a list of
/// numbers by more than rounding.
struct CaseDescription {
  std::map<std::string, std::string> texts{};
  std::map<std::string, std::vector<double>> numbers{};
};

/// One WAV file for each probe, all to one scale, written when the run ends.
struct WavPlan {
  static constexpr int max_rate = 1'000'000'000;

  int rate = 44'100;       ///< Samples per unit of time.
  std::size_t unknown = 0; ///< Which one is saved.
  int bits = 16;           ///< 16, 24 or 32.

  /// Throws InputError if such files cannot be made for this problem.
  void check(const Problem& problem) const;
};

struct RecordingPlan {
  std::optional<std::filesystem::path> directory{}; ///< Without it, no file is written.
  int frames = 10;      ///< Evenly spaced after the first, which is at time 0. None if 0.
  int checkpoints = 0;  ///< Evenly spaced; the last is at the end.
  bool monitor = false; ///< Take the totals of every step, not only of frames.
  bool vtu = true;
  std::optional<SolutionPicture> picture{};
  std::vector<std::string> probe_names{}; ///< probe1, probe2, … where missing.
  /// What the problem's callables compute. The rest of the case is described for you.
  CaseDescription description{};
  std::optional<WavPlan> wav{};
  bool film = false; ///< The frames as one animated picture, like `picture` if that is given.
  /// Given the probes' samples as they come, with or without a directory.
  std::function<void(std::span<const ProbeSample>)> on_probes{};
};

/// Of the mesh that a checkpoint was written on. Throws InputError.
std::size_t checkpoint_cell_count(const std::filesystem::path& file);

/// Lets a problem go on from a checkpoint, with the media that this was made with. If it ends later
/// than the checkpoint's run, it gets that run's time step, and its end is rounded up to a whole
/// step. Throws InputError.
void extend_from_checkpoint(const std::filesystem::path& file, Problem& problem, Scheme& scheme);

/// Keeps the record of a run: frames, probes, the history of mass and energy, and checkpoints.
/// With several ranks, the constructor and the calls marked so are collective and throw on all.
///
///     Recorder recorder(simulation, plan);
///     for (recorder.record(); !simulation.finished(); recorder.record()) {
///       simulation.advance(recorder.steps_until_due());
///     }
class Recorder {
public:
  /// With `restart`, puts the simulation at that checkpoint's step and continues its files; throws
  /// InputError, before any file is touched, if it is damaged, newer or from another case.
  /// `note` is told what became of earlier results. The simulation must outlive the recorder.
  Recorder(Simulation& simulation, RecordingPlan plan,
           const std::optional<std::filesystem::path>& restart = {}, const WarningSink& note = {});
  Recorder(Recorder&&) noexcept;
  Recorder& operator=(Recorder&&) noexcept;
  ~Recorder();

  /// How far the simulation may advance before `record` must be called.
  [[nodiscard]] std::int64_t steps_until_due() const;
  /// Collective. Writes what is due at this step, once. Throws RunError if a write fails.
  void record();
  /// Collective. A checkpoint out of turn, which the next scheduled one replaces.
  /// Returns its path; nothing without a directory.
  std::optional<std::filesystem::path> checkpoint();
  /// Collective. One in a file of your own, with or without a directory.
  void checkpoint(const std::filesystem::path& file);

  /// Set if the plan asks for it.
  [[nodiscard]] const std::optional<Monitor>& monitor() const;
  /// Set once a run with an analysis, or one that should go quiet, has finished.
  [[nodiscard]] const std::optional<Answers>& answers() const;
  /// For files of your own. Null without a directory, and on all ranks but the first.
  [[nodiscard]] const RunDirectory* directory() const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace kerf
