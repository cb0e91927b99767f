#include "solve.hpp"

#include <kerf/solver/recorder.hpp>

namespace kerf::test {
namespace {

/// Has more cells than pass through a checkpoint in one block.
Simulation wide_advection() {
  const Problem problem{
      .equation = Advection{{1, 0.5}},
      .initial = [](Point at, double, std::span<double> u) { u[0] = at.x * (2 + at.y); },
      .default_boundary = Open{},
      .probes = {{0.3, 0.4}},
      .end_time = 0.002};
  return {make_mesh({.cells = {800, 800}}, {}), problem, {}, {.threads = 1}};
}

std::vector<double> final_state(Simulation simulation, const RecordingPlan& plan,
                                const std::optional<std::filesystem::path>& checkpoint = {}) {
  Recorder recorder(simulation, plan, checkpoint);
  BOOST_TEST((simulation.step() > 0) == checkpoint.has_value());
  for (recorder.record(); !simulation.finished(); recorder.record()) {
    simulation.advance(recorder.steps_until_due());
  }
  std::vector<double> state(simulation.own_cells().size());
  simulation.get_coefficients(simulation.own_cells(), state);
  return state;
}

} // namespace

BOOST_FIXTURE_TEST_CASE(a_recorder_works_without_a_case_file, Workplace) {
  RecordingPlan plan{.directory = *this / "out",
                     .frames = 1,
                     .checkpoints = 2,
                     .vtu = false,
                     .picture = SolutionPicture{.pixels = 200},
                     .description = {.texts = {{"initial", "x (2 + y)"}}}};
  const std::filesystem::path checkpoint = *this / "out/checkpoint-0001.h5";
  const std::vector<double> whole = final_state(wide_advection(), plan);
  BOOST_TEST((final_state(wide_advection(), plan, checkpoint) == whole));
  BOOST_TEST(read("out/probes.csv").starts_with("step,time,probe1.u\n0,0,"));
  check_mentions(list("out"), {"frame-0001.png"});

  plan.description.texts["initial"] = "x";
  check_refusal([&] { final_state(wide_advection(), plan, checkpoint); },
                {"initial was x (2 + y) and is now x"});
}

} // namespace kerf::test
