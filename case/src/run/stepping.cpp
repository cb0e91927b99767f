#include "run/stepping.hpp"

#include "run/stopwatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

/// How many steps to take between two turns of the callbacks. The solver is fastest with whole
/// passes, so one is taken even if it lasts longer than is otherwise aimed at.
std::int64_t batch_size(double seconds_per_step, std::int64_t pass) {
  constexpr double usual_seconds = 0.2;
  constexpr double longest_seconds = 1;
  constexpr double most_steps = 4096; // bounds the probe samples that wait to be written
  const auto steps_in = [&](double seconds) {
    return static_cast<std::int64_t>(std::clamp(seconds / seconds_per_step, 1.0, most_steps));
  };
  return std::max(steps_in(usual_seconds) / pass * pass, std::min(steps_in(longest_seconds), pass));
}

[[noreturn]] void stop_with_checkpoint(const Simulation& simulation, Recorder& recorder,
                                       const std::string& cause) {
  const std::optional<std::filesystem::path> file = recorder.checkpoint();
  throw Interrupted(fmt::format(
      "interrupted by {} at step {} of {}; {}", cause, simulation.step(), simulation.setup().steps,
      file ? fmt::format("to continue, run it again with --restart {}", file->string())
           : "no checkpoint was written, as this run has no output directory"));
}

/// What all ranks do next.
struct Agreement {
  std::optional<std::string> stop_cause;
  double seconds_per_step = 0;
};

/// Collective. Gives the callbacks their turn, with one reduction unless the run is to end.
Agreement consult(const RunOptions& options, const RunStatus& status, double seconds_per_step) {
  const Communicator& ranks = *options.execution.ranks;
  std::optional<std::string> cause;
  std::exception_ptr error;
  try {
    if (options.progress) {
      options.progress(status);
    }
    if (options.stop && status.step < status.steps) {
      cause = options.stop();
    }
  } catch (...) {
    error = std::current_exception();
  }
  std::array<double, 3> most{error ? 1.0 : 0.0, cause ? ranks.rank() : -1.0, seconds_per_step};
  ranks.max(most);
  const auto [failed, stopping_rank, slowest] = most;
  if (failed > 0) {
    ranks.throw_together(error);
  }
  if (stopping_rank >= 0) {
    cause = cause.value_or("");
    ranks.broadcast(*cause, static_cast<int>(stopping_rank));
  }
  return {cause, slowest};
}

} // namespace

void step_to_end(Simulation& simulation, Recorder& recorder, const RunOptions& options,
                 Timings& seconds) {
  const std::int64_t first_step = simulation.step();
  const Stopwatch since_start;
  Stopwatch watch;
  double seconds_per_step = 1; // so that the first batch is one step, which is timed
  while (true) {
    recorder.record();
    const RunStatus status{first_step, simulation.step(), simulation.setup().steps,
                           simulation.time(), since_start.elapsed()};
    const Agreement agreed = consult(options, status, seconds_per_step);
    seconds.output += watch.lap();
    if (agreed.stop_cause) {
      stop_with_checkpoint(simulation, recorder, *agreed.stop_cause);
    }
    if (simulation.finished()) {
      return;
    }
    const std::int64_t steps =
        std::min(batch_size(agreed.seconds_per_step, simulation.setup().steps_per_pass),
                 recorder.steps_until_due());
    simulation.advance(steps);
    const double spent = watch.lap();
    seconds.stepping += spent;
    seconds_per_step = spent / static_cast<double>(steps);
  }
}

} // namespace kerf
