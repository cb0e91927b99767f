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
  constexpr double longest_seconds = 0.6;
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

/// Collective. Gives the callbacks their turn, with one reduction unless the run is to end.
/// Returns the cause to stop for, if any.
std::optional<std::string> consult(const RunOptions& options, const RunStatus& status) {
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
  std::array<double, 2> most{error ? 1.0 : 0.0, cause ? ranks.rank() : -1.0};
  ranks.max(most);
  const auto [failed, stopping_rank] = most;
  if (failed > 0) {
    ranks.throw_together(error);
  }
  if (stopping_rank >= 0) {
    cause = cause.value_or("");
    ranks.broadcast(*cause, static_cast<int>(stopping_rank));
  }
  return cause;
}

} // namespace

void Pace::record() {
  const Stopwatch watch;
  recorder_.record();
  seconds_.output += watch.elapsed();
}

void Pace::step_briefly(std::int64_t most_steps) {
  record();
  const std::int64_t steps =
      std::min({batch_size(seconds_per_step_, simulation_.setup().steps_per_pass),
                recorder_.steps_until_due(), most_steps});
  if (steps < 1 || simulation_.finished()) {
    return;
  }
  const Stopwatch watch;
  simulation_.advance(steps);
  seconds_.stepping += watch.elapsed();
  seconds_per_step_ = watch.elapsed() / static_cast<double>(steps);
  simulation_.ranks().max({&seconds_per_step_, 1});
  record();
}

void Pace::step_to_end(const RunOptions& options) {
  const std::int64_t first_step = simulation_.step();
  const Stopwatch since_start;
  for (record();; step_briefly(simulation_.setup().steps)) {
    const Stopwatch watch;
    const auto cause = consult(options, {first_step, simulation_.step(), simulation_.setup().steps,
                                         simulation_.time(), since_start.elapsed()});
    seconds_.output += watch.elapsed();
    if (cause) {
      stop_with_checkpoint(simulation_, recorder_, *cause);
    }
    if (simulation_.finished()) {
      return;
    }
  }
}

} // namespace kerf
