#include "solve.hpp"

#include "support/mpirun.hpp"

#include <algorithm>
#include <chrono>
#include <set>
#include <thread>

namespace kerf::test {
namespace {

nlohmann::json parsed_output(const Outcome& outcome) {
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  return nlohmann::json::parse(outcome.out);
}

} // namespace

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Arguments set(const std::vector<std::string>& settings) {
  Arguments arguments;
  for (const std::string& setting : settings) {
    arguments.insert(arguments.end(), {"--set", setting});
  }
  return arguments;
}

Arguments example(const std::string& name) { return {source_dir() / "data" / (name + ".toml")}; }

Arguments test_case(const std::string& name) {
  return {source_dir() / "tests/apps/cases" / (name + ".toml")};
}

Command solve_command(const Arguments& arguments, int ranks) {
  const bool has_threads = std::ranges::find(arguments, "--threads") != arguments.end();
  return (ranks > 1 ? mpirun(ranks) : Command{}) + Command{KERF_SOLVE} + arguments +
         (has_threads ? Arguments{} : Arguments{"--threads", "1"});
}

void Workplace::write(const std::string& name, std::string_view bytes) const {
  std::filesystem::create_directories((*this / name).parent_path());
  std::ignore = folder_.write(name, bytes);
}

std::string Workplace::list(const std::string& name) const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(*this / name)) {
    names.insert(entry.path().filename());
  }
  std::string text;
  for (const std::string& found : names) {
    text += found + ' ';
  }
  return text;
}

void Workplace::await(Process& process, const std::string& name) const {
  while (process.running() && !std::filesystem::exists(*this / name)) {
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
  BOOST_TEST_REQUIRE(std::filesystem::exists(*this / name), "no " << name);
}

Outcome Workplace::solve(const Arguments& arguments, int ranks) const {
  return run(solve_command(arguments, ranks), launch());
}

nlohmann::json Workplace::report(const Arguments& arguments, int ranks) const {
  return parsed_output(solve(arguments + Arguments{"--json"}, ranks));
}

nlohmann::json Workplace::inspect(const Arguments& arguments) const {
  const Command python{KERF_PYTHON, source_dir() / "tests/apps/inspect_results.py"};
  return parsed_output(run(python + arguments, launch()));
}

void check_failure(const Outcome& outcome, int status, const std::vector<std::string>& words) {
  BOOST_TEST(outcome.status == status, "status " << outcome.status << ": " << outcome.err);
  BOOST_TEST(outcome.out.empty());
  check_mentions(outcome.err, words);
}

} // namespace kerf::test
