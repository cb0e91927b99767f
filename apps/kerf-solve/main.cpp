#include "convergence.hpp"
#include "options.hpp"
#include "report.hpp"
#include "run.hpp"
#include "signals.hpp"

namespace kerf {
namespace {

void warn_of_unwritten_output(const Program& program, const CaseOutput& output) {
  if (!output.directory && (output.checkpoints > 0 || output.png || !output.probe_names.empty())) {
    program.warn("no file is written, as the case has no output.directory");
  }
}

void solve(const Session& session) {
  const SolveOptions& options = session.options;
  Case input;
  std::vector<Shape> shapes;
  session.ranks->together([&] {
    input = read_case(options.line.input, options.line.settings,
                      options.mesh ? CaseUse::solve_on_given_mesh : CaseUse::solve);
    if (!options.mesh) {
      shapes = read_shapes(input, session.warnings());
    }
  });
  warn_of_unwritten_output(session.program, input.output);

  const std::vector<RunResult> runs = options.convergence.empty()
                                          ? std::vector{run_case(session, input, shapes)}
                                          : run_convergence(session, input, shapes);
  session.program.print(options.line.json ? json_report(runs) : text_report(runs));
}

} // namespace
} // namespace kerf

int main(int argc, char** argv) {
  kerf::catch_stop_signals();
  const auto ranks = kerf::launched_ranks();
  const kerf::Program program("kerf-solve", ranks->rank() == 0);
  return program.run([&] {
    const std::span arguments(argv, static_cast<std::size_t>(argc));
    if (const auto options = kerf::parse_solve_options(program, arguments)) {
      kerf::solve({program, *options, ranks});
    }
  });
}
