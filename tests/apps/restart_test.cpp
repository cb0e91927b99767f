#include "solve.hpp"

#include <fmt/format.h>

#include <chrono>
#include <thread>

namespace kerf::test {
namespace {

/// Long enough to be caught in the middle, with most of its time spent on files.
Arguments long_run() {
  return test_case("pulse") +
         set({"time.end=20", "output.frames=16", "output.checkpoints=16", "output.monitor=true"});
}

Arguments into(const std::string& directory) { return set({"output.directory=" + directory}); }

std::string newest_checkpoint(const Workplace& place, const std::string& directory) {
  const std::string names = ' ' + place.list(directory);
  const std::size_t end = names.rfind(".h5 ") + 3;
  const std::size_t start = names.rfind(' ', end - 1) + 1;
  return fmt::format("{}/{}", directory, names.substr(start, end - start));
}

void check_same_files(const Workplace& place, const std::string& directory) {
  for (const auto& entry : std::filesystem::directory_iterator(place / "whole")) {
    const std::string name = entry.path().filename();
    if (name != "resolved-case.toml" && !name.ends_with(".h5")) {
      BOOST_TEST((read_file(place / directory / name) == read_file(entry.path())),
                 directory << '/' << name << " differs");
    }
  }
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(restart, Workplace)

BOOST_AUTO_TEST_CASE(is_identical_to_the_bit_at_every_degree) {
  Arguments pairs{"differences"};
  for (int degree = 0; degree <= 3; ++degree) {
    const std::string first = fmt::format("first{}", degree);
    const std::string second = fmt::format("second{}", degree);
    const Arguments pulse =
        test_case("pulse") + set({fmt::format("scheme.degree={}", degree), "time.end=0.2",
                                  "output.monitor=true", "output.vtu=false"});
    const auto whole = report(pulse + into(first));
    const auto rest =
        report(pulse + into(second) + Arguments{"--restart", first + "/checkpoint-0002.h5"});
    BOOST_TEST(rest["first_step"].get<int>() > 0);
    BOOST_TEST(rest["monitor"] == whole["monitor"]);
    pairs = pairs + Arguments{first + "/checkpoint-0004.h5", second + "/checkpoint-0004.h5"};
  }
  BOOST_TEST(inspect(pairs) == nlohmann::json({0, 0, 0, 0}));
}

BOOST_AUTO_TEST_CASE(after_any_signal_continues_the_files_without_gap_or_repeat) {
  report(long_run() + into("whole"));
  Arguments series{"series"};
  Arguments pairs{"differences"};
  int moment = 0;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGKILL, SIGKILL, SIGKILL, SIGKILL, SIGKILL}) {
    const std::string directory = fmt::format("run{}", ++moment);
    Process process(solve_command(long_run() + into(directory)), launch());
    await(process, fmt::format("{}/checkpoint-{:04}.h5", directory, 1 + moment % 3));
    std::this_thread::sleep_for(std::chrono::microseconds(900 * moment));
    process.send(signal);
    const Outcome stopped = process.wait();
    const std::string checkpoint = newest_checkpoint(*this, directory);
    if (signal != SIGKILL && stopped.status != 0) { // on a busy machine it may have finished
      check_failure(stopped, 1, {"interrupted", "--restart " + checkpoint});
    }
    std::filesystem::copy(*this / directory, *this / (directory + "-stopped"));
    series.push_back(directory + "-stopped/solution.pvd");

    report(long_run() + into(directory) + Arguments{"--restart", checkpoint});
    check_same_files(*this, directory);
    pairs = pairs + Arguments{"whole/checkpoint-0016.h5", directory + "/checkpoint-0016.h5"};
  }
  for (const auto& times : inspect(series)) {
    BOOST_TEST(times.size() >= 2U);
  }
  BOOST_TEST(inspect(pairs) == nlohmann::json(std::vector<double>(8, 0.0)));
}

BOOST_AUTO_TEST_CASE(is_possible_after_a_signal_even_if_no_checkpoint_was_planned) {
  const Arguments endless = test_case("pulse") + set({"time.end=1e6", "output.checkpoints=0"});
  for (const int signal : {SIGINT, SIGTERM}) {
    const std::string directory = std::to_string(signal);
    Process process(solve_command(endless + into(directory)), launch());
    await(process, directory + "/solution.pvd");
    process.send(signal);
    check_failure(process.wait(), 1, {"interrupted", directory + "/checkpoint-0001.h5"});
    BOOST_TEST(std::filesystem::exists(*this / directory / "checkpoint-0001.h5"));
  }
}

BOOST_AUTO_TEST_CASE(from_an_older_checkpoint_keeps_what_came_after) {
  report(test_case("pulse") + into("whole"));
  report(test_case("pulse"));
  report(test_case("pulse") + Arguments{"--restart", "out/checkpoint-0003.h5"});
  check_same_files(*this, "out");
  BOOST_TEST(list("out/earlier-1") ==
             "checkpoint-0004.h5 history.csv probes.csv solution-0004.vtu ");
}

BOOST_AUTO_TEST_CASE(does_not_continue_another_run) {
  report(test_case("pulse") + into("whole"));
  report(test_case("pulse") + set({"constants.width=0.2"}));
  const Outcome outcome =
      solve(test_case("pulse") + Arguments{"--restart", "whole/checkpoint-0003.h5"});
  check_mentions(outcome.err, {"out/earlier-1", "after step 30"});
  BOOST_TEST(list("out") == "checkpoint-0004.h5 earlier-1 history.csv probes.csv "
                            "resolved-case.toml solution-0004.vtu solution.pvd ");
  BOOST_TEST(inspect({"tables", "out/probes.csv"})[0]["rows"][0][0] == 31);
}

BOOST_AUTO_TEST_CASE(is_possible_after_a_full_disk) {
  report(long_run() + into("whole"));
  Launch full = launch();
  full.max_file_bytes = std::filesystem::file_size(*this / "whole/history.csv") / 2;
  check_failure(run(solve_command(long_run()), full), 1, {"out/history.csv", "too large"});
  BOOST_TEST(read("out/history.csv").ends_with('\n'));
  report(long_run() + Arguments{"--restart", newest_checkpoint(*this, "out")});
  check_same_files(*this, "out");

  full.max_file_bytes = 4000;
  check_failure(run(solve_command(test_case("pulse") + into("a")), full), 1, {"solution-0000.vtu"});
  check_failure(
      run(solve_command(test_case("pulse") + into("b") + set({"output.vtu=false"})), full), 1,
      {"checkpoint-0001.h5"});
  BOOST_TEST(list("b") == "history.csv probes.csv resolved-case.toml ");
}

BOOST_AUTO_TEST_CASE(refuses_another_case_by_what_differs) {
  report(test_case("pulse"));
  const std::string before = list("out");
  const Arguments again = test_case("pulse") + Arguments{"--restart", "out/checkpoint-0002.h5"};
  for (const auto& [setting, words] : std::vector<std::pair<std::string, std::string>>{
           {"grid.cells=[16,17]", "grid.cells was [16, 16] and is now [16, 17]"},
           {"shape.0.translate=[1e-5,0]", "mesh."},
           {"equation.density=2", "equation.density was 1 and is now 2"},
           {"constants.width=0.1", "constants.width"},
           {"point_source.0.signal=[0,0,0]", "point_source[0].signal"},
           {"boundary.top=soft", "boundary.top was wall and is now soft"},
           {"scheme.cfl=0.3", "steps"},
           {"time.end=0.9", "time.end"},
           {"output.monitor=true", "monitor"}}) {
    check_failure(solve(again + set({setting})), 2, {"checkpoint-0002.h5", words});
  }
  BOOST_TEST(list("out") == before);
  report(again +
         set({"constants.width=0.15000000000000002", "constants.spare=1", "boundary.top=wall",
              "point_source.0.signal=['0.01 * sin( 9*t )', 0.0, '0']", "output.frames=9"}));
}

BOOST_AUTO_TEST_CASE(refuses_a_damaged_or_newer_checkpoint) {
  const Arguments pulse = test_case("pulse") + set({"output.monitor=true"});
  const auto whole = report(pulse);
  const std::string sound = read("out/checkpoint-0002.h5");
  const auto restart_from = [&](const std::string& bytes) {
    write("copy.h5", bytes);
    return solve(pulse + set({"output={monitor=true}"}) +
                 Arguments{"--restart", "copy.h5", "--json"});
  };
  check_failure(restart_from(""), 2, {"copy.h5"});
  check_failure(restart_from(sound.substr(0, sound.size() / 2)), 2, {"copy.h5", "damaged"});
  int refused = 0;
  for (std::size_t place = 20; place < sound.size(); place += sound.size() / 24) {
    std::string bytes = sound;
    bytes[place] = static_cast<char>(bytes[place] ^ 0x10);
    const Outcome outcome = restart_from(bytes);
    if (outcome.status == 0) { // the bit lay in padding
      BOOST_TEST(nlohmann::json::parse(outcome.out)["monitor"] == whole["monitor"]);
    } else {
      check_failure(outcome, 2, {"copy.h5"});
      ++refused;
    }
  }
  BOOST_TEST(refused > 6);
  write("newer.h5", sound);
  BOOST_TEST(inspect({"with_next_version", "newer.h5"}) == 4);
  check_failure(restart_from(read("newer.h5")), 2, {"version 4", "newer"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
