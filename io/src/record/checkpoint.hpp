#pragma once

#include "run_files.hpp"

#include <kerf/solver/recorder.hpp>

#include <filesystem>
#include <optional>

namespace kerf {

/// What a checkpoint holds beside the simulation's own state.
struct RunRecord {
  CaseDescription description;
  std::optional<Monitor> monitor;
  Ledger ledger;
};

/// Collective. The first rank's record is written. The file appears whole or not at all.
void write_checkpoint(const std::filesystem::path& file, const Simulation& simulation,
                      const RunRecord& record);

/// Collective. Puts the simulation at the checkpoint's step. Throws InputError.
RunRecord read_checkpoint(const std::filesystem::path& file, Simulation& simulation,
                          const CaseDescription& expected, const WarningSink& note);

} // namespace kerf
