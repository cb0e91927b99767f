#pragma once

#include <kerf/solver/recorder.hpp>

#include <string>
#include <vector>

namespace kerf {

/// Writes a WAV file for each probe, and the table of their scale. The samples come from the table
/// of probes, whose header has `header_bytes`: it alone holds what came before a restart.
void write_probe_sounds(const RunDirectory& directory, const Simulation& simulation,
                        const WavPlan& plan, const std::vector<std::string>& probe_names,
                        std::size_t header_bytes);

} // namespace kerf
