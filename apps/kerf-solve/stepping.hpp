#pragma once

#include <kerf/solver/recorder.hpp>

namespace kerf {

/// Collective. Advances and records until the end, and returns the seconds spent advancing.
/// If any rank was asked to stop, writes a checkpoint and throws RunError.
double step_to_end(Simulation& simulation, Recorder& recorder, bool show_progress);

} // namespace kerf
