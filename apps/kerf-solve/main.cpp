#include "heap.hpp"
#include "options.hpp"
#include "progress.hpp"
#include "signals.hpp"

#include <kerf/case/convergence.hpp>
#include <kerf/case/report.hpp>

namespace kerf {
namespace {

void solve(const Program& program, const SolveOptions& options,
           const std::shared_ptr<const Communicator>& ranks) {
  Case input;
  ranks->together([&] {
    input = read_case(options.line.input, options.line.settings,
                      options.mesh ? CaseUse::solve_on_given_mesh : CaseUse::solve);
  });
  ProgressLine line(program.speaks());
  const RunOptions run{.execution = Execution{.threads = options.threads, .ranks = ranks},
                       .mesh_file = options.mesh,
                       .restart = options.restart,
                       .warn = [&](const std::string& message) { program.warn(message); },
                       .note = [&](const std::string& message) { program.note(message); },
                       .progress = [&](const RunStatus& status) { line.show(status); },
                       .stop = stop_signal};
  const std::vector<RunResult> runs = options.convergence.empty()
                                          ? std::vector{run_case(input, run)}
                                          : run_convergence(input, options.convergence, run);
  program.print(options.line.json ? json_report(runs) : text_report(runs));
}

} // namespace
} // namespace kerf

int main(int argc, char** argv) {
  kerf::catch_stop_signals();
  kerf::prepare_heap();
  std::shared_ptr<const kerf::Communicator> ranks;
  if (const int status = kerf::Program("kerf-solve").run([&] { ranks = kerf::launched_ranks(); })) {
    return status;
  }
  const kerf::Program program("kerf-solve", ranks->rank() == 0);
  return program.run([&] {
    const std::span arguments(argv, static_cast<std::size_t>(argc));
    if (const auto options = kerf::parse_solve_options(program, arguments)) {
      kerf::solve(program, *options, ranks);
    }
  });
}
