#pragma once

#include "table_file.hpp"

#include <kerf/solver/recorder.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

/// An entry of the .pvd file.
struct SeriesEntry {
  std::int64_t frame = 0;
  std::int64_t step = 0;
  bool in_pieces = false;
};

/// What a run has written so far. A checkpoint carries it, so that a restart can continue the
/// files.
struct Ledger {
  std::int64_t frames = 0;
  std::int64_t scheduled_checkpoints = 0;
  std::int64_t last_checkpoint = 0; ///< One more than that if it came out of turn.
  std::vector<SeriesEntry> series;
  FileMark history;
  FileMark probes;
};

/// The files that the first rank alone keeps: the two tables, the .pvd and the WAV files.
class RunFiles {
public:
  /// Continues the ledger's files if they are in the directory, and else begins new ones.
  RunFiles(const Simulation& simulation, const RecordingPlan& plan, const Ledger& ledger,
           const std::optional<std::filesystem::path>& restart, const WarningSink& note);

  void add_probes(const std::vector<ProbeSample>& samples);
  void add_totals(const Totals& totals);
  void add_to_series(std::int64_t frame);
  /// From all that the table of probes holds.
  void write_sounds(const WavPlan& plan) const;
  /// Brings the ledger's series and marks up to date.
  void enter_into(Ledger& ledger) const;

  [[nodiscard]] const std::vector<std::string>& probe_names() const { return probe_names_; }
  [[nodiscard]] const RunDirectory& directory() const { return directory_; }

private:
  void wind_back(const Ledger& ledger, const std::function<bool(const std::string&)>& is_restart);
  void write_series() const;

  const Simulation& simulation_;
  RunDirectory directory_;
  std::vector<std::string> probe_names_;
  std::vector<SeriesEntry> series_;
  std::optional<TableFile> history_;
  std::optional<TableFile> probes_;
};

} // namespace kerf
