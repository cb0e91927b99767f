// A user's program for the first release of kerf::case.

#include <kerf/case/convergence.hpp>
#include <kerf/case/report.hpp>
#include <kerf/case/run.hpp>

#include <cmath>
#include <iostream>

namespace {

const std::string text = R"toml(
grid = { lower = [0, 0], upper = [1, 1], cells = [6, 6] }
shape = [{ name = "floor", line = { through = [0, 0.21], degrees = 0 } }]
equation.type = "acoustics"
solution.exact = ["cos(pi*x)*cos(pi*t)", "sin(pi*x)*sin(pi*t)", 0]
boundary.default = "wall"
time.end = 20
output = { probes.mic = [0.2, 0.7], resonances = [0.3, 0.6], monitor = true }
)toml";

bool require(bool holds, const char* what) {
  if (!holds) {
    std::cerr << "failed: " << what << '\n';
  }
  return holds;
}

} // namespace

int main() {
  const kerf::Case input = kerf::parse_case(text, "box.toml", {"scheme.degree=3"});
  int reports = 0;
  const kerf::RunOptions options{
      .execution = kerf::Execution{.threads = 1},
      .warn = [](const std::string& message) { std::cerr << message << '\n'; },
      .progress = [&](const kerf::RunStatus& now) { reports += now.step <= now.steps ? 1 : 0; },
      .stop = [] { return std::optional<std::string>(); }};

  const std::vector<kerf::Shape> shapes = kerf::read_shapes(input);
  const kerf::Mesh mesh = kerf::make_mesh(input, shapes);
  kerf::CaseRun run(input, shapes, options);
  run.advance_briefly(3);
  const kerf::Progress progress = run.simulation().progress();
  const kerf::RunResult result = run.finish();
  std::cout << kerf::text_report(result);

  const kerf::Case brief =
      kerf::parse_case(text, "box.toml", {"scheme.degree=2", "time.end=0.4"}, kerf::CaseUse::solve);
  const std::vector<kerf::RunResult> runs = kerf::run_convergence(brief, {6, 12}, options);
  const auto& resonances = result.answers.value().resonances;

  bool is_refused = false;
  try {
    kerf::run_case(kerf::parse_case(text, "box.toml", {"scheme.degree=9"}));
  } catch (const kerf::InputError&) {
    is_refused = true;
  }
  const bool passes =
      require(mesh.cell_count() == result.mesh.cells, "the mesh") &&
      require(progress.step > 0 && reports > 0, "progress") &&
      require(result.errors.value().l2[0] < 1e-3, "the error") &&
      require(result.monitor.value().mass_defect() < 1e-11, "the mass") &&
      require(result.resolution.value().highest_frequency > 0.5, "the resolution") &&
      require(resonances.size() == 1 && std::abs(resonances[0].frequency - 0.5) < 1e-4,
              "the mode") &&
      require(kerf::observed_orders(runs[0], runs[1]).l2[0] > 2.7, "the order") &&
      require(is_refused, "the refusal");
  return passes ? 0 : 1;
}
