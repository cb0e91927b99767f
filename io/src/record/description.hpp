#pragma once

#include <kerf/solver/recorder.hpp>

#include <string>
#include <vector>

namespace kerf {

/// A description has this text if its media are not those that version 2 would have made.
inline constexpr const char* media_key = "media";

/// `given` with what the simulation itself can tell. Checkpoints of every release are compared with
/// this, so its names and meanings are part of the file format.
CaseDescription describe(const Simulation& simulation, CaseDescription given);

/// A phrase for each thing that differs.
std::vector<std::string> differences(const CaseDescription& saved, const CaseDescription& now);

} // namespace kerf
