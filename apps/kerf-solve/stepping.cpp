#include "stepping.hpp"

#include "progress.hpp"
#include "signals.hpp"
#include "stopwatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

/// How many steps to take between two looks at the signals. The solver is fastest with whole
/// passes, so one is taken even if it lasts longer than is otherwise aimed at.
std::int64_t batch_size(double seconds_per_step) {
  constexpr std::int64_t pass = 32;
  constexpr double usual_seconds = 0.2;
  constexpr double longest_seconds = 1;
  constexpr double most_steps = 4096; // bounds the probe samples that wait to be written
  const auto steps_in = [&](double seconds) {
    return static_cast<std::int64_t>(std::clamp(seconds / seconds_per_step, 1.0, most_steps));
  };
  return std::max(steps_in(usual_seconds) / pass * pass, std::min(steps_in(longest_seconds), pass));
}

[[noreturn]] void stop_with_checkpoint(const Simulation& simulation, Recorder& recorder,
                                       int signal) {
  const std::optional<std::filesystem::path> file = recorder.checkpoint();
  throw RunError(
      fmt::format("interrupted by {} at step {} of {}; {}", signal_name(signal), simulation.step(),
                  simulation.setup().steps,
                  file ? fmt::format("to continue, run it again with --restart {}", file->string())
                       : "no checkpoint was written, as this run has no output directory"));
}

} // namespace

double step_to_end(Simulation& simulation, Recorder& recorder, bool show_progress) {
  ProgressLine progress(show_progress, simulation.step(), simulation.setup().steps);
  double stepping = 0;
  double seconds_per_step = 1; // so that the first batch is one step, which is timed
  for (recorder.record(); !simulation.finished(); recorder.record()) {
    progress.show(simulation.step(), simulation.time());
    std::array<double, 2> agreed{static_cast<double>(stop_signal()), seconds_per_step};
    simulation.ranks().max(agreed);
    if (agreed[0] != 0) {
      stop_with_checkpoint(simulation, recorder, static_cast<int>(agreed[0]));
    }
    const std::int64_t steps = std::min(batch_size(agreed[1]), recorder.steps_until_due());
    const Stopwatch watch;
    simulation.advance(steps);
    const double seconds = watch.elapsed();
    stepping += seconds;
    seconds_per_step = seconds / static_cast<double>(steps);
  }
  return stepping;
}

} // namespace kerf
