#include <kerf/case/run.hpp>

#include "run/set_up.hpp"
#include "run/stepping.hpp"
#include "run/stopwatch.hpp"

#include <kerf/solver/resolution.hpp>

namespace kerf {

struct CaseRun::State {
  State(const Case& input, const Mesh& mesh, RunOptions given)
      : options(std::move(given)), simulation(start_simulation(input, mesh, options)),
        recorder(start_recorder(input, simulation, options)) {
    simulation.ranks().together([&] {
      result.grid = mesh.grid();
      result.mesh = summarize(mesh);
      result.unknowns = component_names(input.problem.equation);
      result.scheme = input.scheme;
      result.setup = simulation.setup();
      result.resolution = resolution_of(simulation);
      result.ranks = simulation.ranks().size();
      result.first_step = simulation.step();
      result.directory = input.output.directory;
      result.probe_names = input.output.probe_names;
      std::ranges::transform(input.problem.analysis.sections,
                             std::back_inserter(result.section_names), &Section::name);
      std::ranges::transform(input.problem.ports, std::back_inserter(result.port_names),
                             &Port::name);
      if (const auto& wave = input.problem.port_wave) {
        result.driven_port = wave->port;
      }
    });
  }

  RunOptions options;
  Simulation simulation;
  Recorder recorder;
  RunResult result;
  Pace pace{simulation, recorder, result.seconds};
};

CaseRun::CaseRun(const Case& input, const RunOptions& options)
    : CaseRun(input, prepare_runs(input, options), options) {}

CaseRun::CaseRun(const Case& input, const std::vector<Shape>& shapes, const RunOptions& options) {
  const Stopwatch watch;
  const Mesh mesh = obtain_mesh(input, shapes, options);
  const double meshing = watch.elapsed();
  state_ = std::make_unique<State>(input, mesh, options);
  state_->result.seconds = {.mesh = meshing, .setup = watch.elapsed()};
}

CaseRun::CaseRun(CaseRun&&) noexcept = default;
CaseRun& CaseRun::operator=(CaseRun&&) noexcept = default;
CaseRun::~CaseRun() = default;

RunResult CaseRun::finish() {
  state_->pace.step_to_end(state_->options);
  return result();
}

void CaseRun::advance_briefly(std::int64_t most_steps) { state_->pace.step_briefly(most_steps); }

RunResult CaseRun::result() {
  auto& [options, simulation, recorder, result, pace] = *state_;
  pace.record();
  const Stopwatch watch;
  if (simulation.problem().exact) {
    result.errors = simulation.errors();
  }
  result.seconds.output += watch.elapsed();
  result.end_time = simulation.time();
  result.monitor = recorder.monitor();
  result.setup.steps = simulation.step();
  result.answers = !simulation.finished() && simulation.problem().analysis.asks_anything()
                       ? simulation.answers()
                       : recorder.answers();
  if (result.answers) {
    simulation.ranks().together([&state = *state_] {
      for (const std::string& warning : state.result.answers->warnings) {
        tell(state.options.warn, warning);
      }
    });
  }
  return result;
}

Simulation& CaseRun::simulation() { return state_->simulation; }
Recorder& CaseRun::recorder() { return state_->recorder; }

RunResult run_case(const Case& input, const RunOptions& options) {
  return CaseRun(input, options).finish();
}

} // namespace kerf
