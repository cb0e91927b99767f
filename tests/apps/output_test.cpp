#include "solve.hpp"

#include "storage/descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cmath>

namespace kerf::test {

BOOST_FIXTURE_TEST_SUITE(output, Workplace)

BOOST_AUTO_TEST_CASE(is_a_series_that_vtk_opens_with_tables_and_pictures) {
  report(test_case("pulse") + set({"output.frames=2", "output.checkpoints=1",
                                   "output.png={field='hypot(vx, vy)',size=200}"}));
  BOOST_TEST(list("out") == "checkpoint-0001.h5 frame-0000.png frame-0001.png frame-0002.png "
                            "history.csv probes.csv resolved-case.toml solution-0000.vtu "
                            "solution-0001.vtu solution-0002.vtu solution.pvd ");
  BOOST_TEST(inspect({"series", "out/solution.pvd"})[0] == nlohmann::json({0, 0.5, 1}));
  BOOST_TEST(read("out/frame-0001.png").starts_with("\x89PNG"));
  const auto tables = inspect({"tables", "out/probes.csv", "out/history.csv"});
  BOOST_TEST(tables[0]["header"][5] == "far.p");
  BOOST_TEST(tables[0]["rows"].size() == 41U);
  BOOST_TEST(tables[1]["header"][3] == "mass.p");
  BOOST_TEST(tables[1]["rows"].size() == 3U);
  // The pulse's integral is pi width^2, less the little that lies in the wedge or outside.
  BOOST_TEST(tables[1]["rows"][0][3].get<double>() == 0.0707, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(shows_the_polynomial) {
  report(example("ramp-advection") +
         set({"grid.cells=[5,5]", "scheme.degree=2", "solution.exact=(x - vx*t)*(y - vy*t)",
              "time.end=0.001", "output={directory='out',frames=1,probes={a=[0.13,0.77]}}"}));
  const auto frame = inspect({"frames", "out/solution-0000.vtu"})[0];
  BOOST_TEST(frame["points"].size() > 100U);
  for (std::size_t k = 0; const auto& point : frame["points"]) {
    const double exact = point[0].get<double>() * point[1].get<double>();
    BOOST_TEST(std::abs(frame["point_data"]["u"][k++].get<double>() - exact) < 1e-6);
  }
  BOOST_TEST(inspect({"tables", "out/probes.csv"})[0]["rows"][0][2].get<double>() == 0.13 * 0.77,
             boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(does_not_change_the_steps) {
  const Arguments waves = example("two-waves") + set({"grid.cells=[20,20]", "output="});
  const auto quiet = report(waves);
  for (const char* busy : {"output={directory='a',frames=7,checkpoints=3}",
                           "output={directory='b',frames=1000,vtu=false,monitor=true}"}) {
    BOOST_TEST(report(waves + set({busy}))["error"] == quiet["error"]);
  }
  BOOST_TEST(list("b") == "history.csv resolved-case.toml ");
  BOOST_TEST(inspect({"tables", "b/history.csv"})[0]["rows"].size() == 26U);
}

BOOST_AUTO_TEST_CASE(keeps_names_as_text) {
  report(example("two-waves") +
         set({"grid.cells=[6,6]", R"(equation.names=['<a&"b">','../cell'])",
              R"(output={directory='a <b>',frames=1,probes={'=1,"é'=[0,0]}})",
              "output.png={field='../cell',size=200}"}));
  BOOST_TEST(inspect({"frames", "a <b>/solution-0001.vtu"})[0]["cell_data"].contains("<a&\"b\">"));
  BOOST_TEST(inspect({"tables", "a <b>/probes.csv"})[0]["header"][3] == "'=1,\"é.../cell");
  BOOST_TEST(list(".") == "a <b> ");
}

BOOST_AUTO_TEST_CASE(of_an_earlier_run_is_moved_aside_and_other_files_stay) {
  write("out/solution-notes.vtu", "mine");
  report(test_case("pulse"));
  const std::string history = read("out/history.csv");
  const Outcome again = solve(test_case("pulse") + set({"output={directory='out',frames=1}"}));
  check_mentions(again.err, {"out/earlier-1"});
  BOOST_TEST(list("out") == "earlier-1 history.csv resolved-case.toml solution-0000.vtu "
                            "solution-0001.vtu solution-notes.vtu solution.pvd ");
  BOOST_TEST(read("out/earlier-1/history.csv") == history);
  BOOST_TEST(inspect({"series", "out/earlier-1/solution.pvd"})[0].size() == 5U);
}

BOOST_AUTO_TEST_CASE(belongs_to_one_run_at_a_time) {
  Process first(solve_command(test_case("pulse") + set({"time.end=1e6"})), launch());
  await(first, "out/solution.pvd");
  check_failure(solve(test_case("pulse")), 1, {"another run"});
}

// A run on another node of NFS shows only through a lock on a file that it has open for writing.
BOOST_AUTO_TEST_CASE(is_locked_in_a_way_that_other_nodes_see) {
  write("out/.kerf-lock", "");
  const storage::Descriptor file(open((*this / "out/.kerf-lock").c_str(), O_WRONLY | O_CLOEXEC));
  BOOST_TEST_REQUIRE(lockf(file.number(), F_TLOCK, 0) == 0);
  check_failure(solve(test_case("pulse")), 1, {"another run"});
  BOOST_TEST(list("out") == ".kerf-lock ");
  BOOST_TEST_REQUIRE(lockf(file.number(), F_ULOCK, 0) == 0);

  Process running(solve_command(test_case("pulse") + set({"time.end=1e6"})), launch());
  await(running, "out/solution.pvd");
  BOOST_TEST(lockf(file.number(), F_TEST, 0) != 0);
}

BOOST_AUTO_TEST_CASE(is_left_to_a_run_of_the_first_release) {
  write("out/notes.txt", "");
  const storage::Descriptor folder(open((*this / "out").c_str(), O_RDONLY | O_CLOEXEC));
  BOOST_TEST_REQUIRE(flock(folder.number(), LOCK_EX) == 0);
  check_failure(solve(test_case("pulse")), 1, {"another run"});
}

BOOST_AUTO_TEST_CASE(holds_a_case_that_runs_again) {
  write("cases/wedge.csv", "0.51,0.3\n0.83,0.42\n0.6,0.751\n");
  write("cases/pulse.toml", read_file(test_case("pulse").front()));
  report(Arguments{"cases/pulse.toml"} +
         set({"shape.0.polygon=", "shape.0.file=wedge.csv", "constants.width=0.1"}));
  const Outcome outcome = run(solve_command({"resolved-case.toml"}), {.directory = *this / "out"});
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(read("out/out/probes.csv") == read("out/probes.csv"));
}

BOOST_AUTO_TEST_CASE(that_cannot_be_written_fails_the_run) {
  write("out", "a file");
  check_failure(solve(test_case("pulse")), 1, {"output directory out"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
