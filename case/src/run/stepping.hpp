#pragma once

#include <kerf/case/run.hpp>

namespace kerf {

/// Collective. Advances and records until the end, and adds the time that each took to `seconds`.
/// If any rank is asked to stop, writes a checkpoint and throws Interrupted.
void step_to_end(Simulation& simulation, Recorder& recorder, const RunOptions& options,
                 Timings& seconds);

} // namespace kerf
