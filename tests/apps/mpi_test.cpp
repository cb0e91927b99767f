#include "solve.hpp"
#include "support/shared.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf::test {
namespace {

constexpr double rounding = 1e-12;

/// The settings that turn seams.toml into each kind of equation.
std::vector<Arguments> every_equation() {
  const Arguments scalar = set({"solution.initial=bump"});
  return {set({"boundary.side=wall", "point_source.0={position=[0.5,0.51],signal=['t',0,0]}"}),
          scalar +
              set({"equation={type='advection',velocity=[0.3,1]}", "boundary.left.inflow=y*t"}),
          scalar + set({"equation={type='advection',velocity=['0.2*sin(2*pi*y)','1-x']}"}),
          scalar + set({"equation={type='advection',stream_function='x*x + 0.1*sin(2*pi*y)'}",
                        "solution.source=x*t"}),
          set({"equation={type='system',A=[[1,0.5],[0.5,1]],B=[[0,1],[1,0]]}",
               "solution.initial=['bump','x']"}),
          set({"equation={type='system',A=[[0,0,-1],[0,0,0],[-1,0,0]],B=[[0,1,0],[1,0,0],[0,0,0]],"
               "H=[[2,0,0],[0,1,0.1],[0,0.1,1]]}",
               "boundary.side=soft"})};
}

void check_close(const nlohmann::json& a, const nlohmann::json& b) {
  const nlohmann::json first = a.flatten();
  const nlohmann::json second = b.flatten();
  BOOST_TEST_REQUIRE(first.size() == second.size());
  double largest = 0;
  for (const auto& [key, value] : first.items()) {
    largest = std::max(largest, std::abs(value.get<double>() - second.at(key).get<double>()));
  }
  BOOST_TEST(largest < rounding);
}

std::size_t count_of(const std::string& text, const std::string& part) {
  const std::size_t at = text.find(part);
  return at == std::string::npos ? 0 : 1 + count_of(text.substr(at + 1), part);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(mpi, Workplace)

BOOST_AUTO_TEST_CASE(matches_the_serial_run_for_every_equation_and_degree) {
  Arguments states{"differences"};
  Arguments probes{"tables"};
  int runs = 0;
  for (const Arguments& equation : every_equation()) {
    for (int degree = 0; degree <= 3; ++degree) {
      const int ranks = 2 + runs++ % 3;
      BOOST_TEST_CONTEXT("run " << runs << ": degree " << degree << " on " << ranks << " ranks") {
        std::vector<nlohmann::json> reports;
        for (const int count : {1, ranks}) {
          const std::string directory = fmt::format("run{}-on{}", runs, count);
          reports.push_back(report(
              test_case("seams") + equation +
                  set({fmt::format("scheme.degree={}", degree), "output.directory=" + directory}),
              count));
          states.push_back(directory + "/checkpoint-0001.h5");
          probes.push_back(directory + "/probes.csv");
        }
        BOOST_TEST(reports[1]["ranks"] == ranks);
        BOOST_TEST(reports[1]["stabilized_cells"] == reports[0]["stabilized_cells"]);
        check_close(reports[0]["monitor"], reports[1]["monitor"]);
      }
    }
  }
  for (int number = 0; const auto& difference : inspect(states)) {
    ++number;
    BOOST_TEST(difference.get<double>() < rounding, "run " << number << ": " << difference);
  }
  const auto tables = inspect(probes);
  for (std::size_t k = 0; k < tables.size(); k += 2) {
    check_close(tables[k]["rows"], tables[k + 1]["rows"]);
  }
}

BOOST_AUTO_TEST_CASE(matches_the_serial_run_when_steps_are_blocked) {
  for (const char* name : {"ramp-advection", "ramp-reflection"}) {
    BOOST_TEST_CONTEXT(name) {
      // Each rank's share must outgrow the cache.
      const Arguments ramp =
          example(name) + set({"grid.cells=[512,512]", "time.end=0.1",
                               "output={frames=0,checkpoints=1,probes={a=[0.3,0.4],b=[0.6,0.7]}}"});
      // The monitor looks at every step, so this run takes them one by one.
      const auto serial = report(ramp + set({"output.directory=serial", "output.monitor=true"}));
      const auto blocked = report(ramp + set({"output.directory=blocked"}), 3);
      BOOST_TEST(blocked["steps_per_pass"].get<int>() > 1);
      BOOST_TEST(blocked["steps"].get<int>() > 2 * blocked["steps_per_pass"].get<int>());
      check_close(serial["error"], blocked["error"]);
      check_close(
          inspect({"differences", "serial/checkpoint-0001.h5", "blocked/checkpoint-0001.h5"}),
          nlohmann::json::array({0}));
      const auto probes = inspect({"tables", "serial/probes.csv", "blocked/probes.csv"});
      check_close(probes[0]["rows"], probes[1]["rows"]);
    }
  }
}

#ifndef __SANITIZE_ADDRESS__ // which reserves terabytes of address space
BOOST_AUTO_TEST_CASE(gives_each_rank_the_whole_limit_on_its_address_space, needs_shared()) {
  const Command limited{"/bin/sh", "-c", R"(ulimit -v 1200000 && exec "$@")", "sh"};
  const Arguments large{shared_dir() / "faults/ulimit-per-rank.toml"};
  const Outcome shared_out = run(limited + solve_command(large, 4), launch());
  BOOST_TEST(shared_out.status == 0, shared_out.err);
  check_failure(run(limited + solve_command(large), launch()), 2, {"grid.cells", "GB"});
}
#endif

BOOST_AUTO_TEST_CASE(writes_pieces_and_the_same_picture) {
  const Arguments pulse = test_case("pulse") + set({"output.frames=1", "output.png.size=200"});
  report(pulse + set({"output.directory=serial"}));
  report(pulse, 3);
  BOOST_TEST((read("out/frame-0001.png") == read("serial/frame-0001.png")));
  check_mentions(read("out/solution.pvd"), {"solution-0001.pvtu"});
  const auto frames = inspect({"frames", "serial/solution-0001.vtu", "out/solution-0001.pvtu"});
  check_close(frames[0]["cell_data"], frames[1]["cell_data"]);
}

BOOST_AUTO_TEST_CASE(restarts_on_any_number_of_ranks) {
  const Arguments pulse = test_case("pulse") + set({"scheme.degree=1", "time.end=0.3"});
  report(pulse + set({"output.directory=whole"}), 2);
  Arguments pairs{"differences"};
  for (const int ranks : {2, 1, 4}) {
    const std::string directory = std::to_string(ranks);
    std::filesystem::copy(*this / "whole", *this / directory);
    report(pulse + set({"output.directory=" + directory}) +
               Arguments{"--restart", directory + "/checkpoint-0002.h5"},
           ranks);
    pairs = pairs + Arguments{"whole/checkpoint-0004.h5", directory + "/checkpoint-0004.h5"};
  }
  const auto differences = inspect(pairs);
  BOOST_TEST(differences[0] == 0);
  check_close(differences, {0, 0, 0});
  BOOST_TEST(read("2/probes.csv") == read("whole/probes.csv"));
  const auto times = inspect({"series", "whole/solution.pvd", "1/solution.pvd", "4/solution.pvd"});
  BOOST_TEST(times[1] == times[0]);
  BOOST_TEST(times[2] == times[0]);
}

BOOST_AUTO_TEST_CASE(stops_with_a_checkpoint_when_the_launcher_is_signalled) {
  Process process(solve_command(test_case("pulse") + set({"time.end=1e6"}), 2), launch());
  await(process, "out/solution.pvd");
  process.send(SIGUSR1);
  check_failure(process.wait(), 1, {"interrupted by SIGUSR1"});
  check_mentions(list("out"), {"checkpoint-0001.h5"});
}

BOOST_AUTO_TEST_CASE(gives_one_message_for_an_error_on_one_rank) {
  const Outcome outcome =
      solve(test_case("pulse") + set({"solution.source=['y > 0.9 ? sqrt(0.5 - t) : 0', 0, 0]"}), 3);
  check_failure(outcome, 2, {"solution.source[0]", "NaN"});
  BOOST_TEST(count_of(outcome.err, "error: ") == 1U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
