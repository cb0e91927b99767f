#include "support/files.hpp"
#include "support/refusal.hpp"

#include <kerf/case/convergence.hpp>
#include <kerf/case/meshing.hpp>
#include <kerf/case/report.hpp>

#include <nlohmann/json.hpp>

namespace kerf::test {
namespace {

Case small_ramp(std::vector<std::string> settings = {}) {
  settings.emplace_back("grid.cells=[16,16]");
  return read_case(source_dir() / "data/ramp-advection.toml", settings);
}

/// One rank that notes what it would tell the others.
class ListeningRanks : public Communicator {
public:
  void broadcast(std::string& text, int /*root*/) const override { heard += text; }
  mutable std::string heard;
};

} // namespace

BOOST_AUTO_TEST_SUITE(running_a_case)

BOOST_AUTO_TEST_CASE(needs_no_callback) {
  const RunResult result = run_case(small_ramp({"output.png=true", "shape.ramp.translate=[9,0]"}));
  BOOST_TEST(nlohmann::json::parse(json_report(result))["steps"] == 20);
  check_mentions(text_report(result), {"16 x 16", "20 steps"});
}

BOOST_AUTO_TEST_CASE(gives_warnings_notes_and_progress) {
  const ScratchDir folder;
  const Case input =
      small_ramp({"output.directory=" + folder.path().string(), "shape.ramp.translate=[9,0]"});
  run_case(input);
  std::string warnings;
  std::string notes;
  std::vector<std::int64_t> steps;
  run_case(input, {.warn = [&](const std::string& message) { warnings += message; },
                   .note = [&](const std::string& message) { notes += message; },
                   .progress = [&](const RunStatus& status) { steps.push_back(status.step); }});
  check_mentions(warnings, {"'ramp' has no face"});
  check_mentions(notes, {"earlier-1"});
  BOOST_TEST(std::ranges::is_sorted(steps));
  BOOST_TEST(steps.front() == 0);
  BOOST_TEST(steps.back() == 20);
}

BOOST_AUTO_TEST_CASE(stops_when_asked_and_can_go_on) {
  int turns = 0;
  CaseRun run(small_ramp(), {.stop = [&] {
                return ++turns == 2 ? std::optional<std::string>("a test") : std::nullopt;
              }});
  BOOST_CHECK_EXCEPTION(run.finish(), Interrupted, [](const Interrupted& stop) {
    return std::string(stop.what()).starts_with("interrupted by a test at step 1 of 20");
  });
  BOOST_TEST(run.simulation().step() == 1);
  BOOST_TEST(run.finish().errors.value().l2 == run_case(small_ramp()).errors.value().l2);
}

BOOST_AUTO_TEST_CASE(tells_all_ranks_of_a_callback_that_throws) {
  const auto fail = [](const auto&...) -> std::optional<std::string> { throw RunError("mine"); };
  const Case input = small_ramp({"output.png=true"}); // brings a warning
  for (RunOptions options :
       std::vector<RunOptions>{{.warn = fail}, {.progress = fail}, {.stop = fail}}) {
    const auto ranks = std::make_shared<ListeningRanks>();
    options.execution.ranks = ranks;
    BOOST_CHECK_THROW(run_case(input, options), RunError);
    BOOST_TEST(ranks->heard == "mine");
  }
}

BOOST_AUTO_TEST_CASE(studies_convergence) {
  const std::vector<RunResult> runs = run_convergence(small_ramp({"scheme.degree=1"}), {16, 32});
  BOOST_TEST(observed_orders(runs.at(0), runs.at(1)).l2[0] > 1.8);
  check_mentions(text_report(runs), {"order", "32 x 32"});
}

BOOST_AUTO_TEST_CASE(refuses_what_cannot_be_run) {
  check_refusal([] { run_convergence(small_ramp(), {8, 8}); }, {"rising", "[8, 8]"});
  check_refusal([] { run_convergence(small_ramp(), {}); }, {"two or more"});
  check_refusal([] { run_convergence(small_ramp(), {4, 8}, {.restart = "a.h5"}); }, {"checkpoint"});
  const Case bare =
      parse_case("", "bare.toml", {"grid={lower=[0,0],upper=[1,1],cells=[2,2]}"}, CaseUse::mesh);
  check_refusal([&] { run_case(bare); }, {"bare.toml", "[equation] is missing"});
  check_refusal([] { json_report(std::vector<RunResult>{}); }, {"no run"});
}

BOOST_AUTO_TEST_CASE(fits_a_grid_of_short_decimals) {
  const Grid grid = fitted_grid({{0, 0}, {1, 0.2}}, 10);
  BOOST_TEST((grid.lower == Point{-0.1, -0.14} && grid.upper == Point{1.1, 0.34}));
  BOOST_TEST((grid.cells == std::array{10, 4}));
  check_refusal([] { fitted_grid({{0, 0}, {1, 1}}, 0); }, {"one cell or more"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
