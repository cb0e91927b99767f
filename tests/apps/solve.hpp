#pragma once

// Runs the real kerf-solve, and reads what it leaves behind.

#include "support/process.hpp"
#include "support/refusal.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace kerf::test {

using Arguments = std::vector<std::string>;

Arguments operator+(Arguments first, const Arguments& second);
/// Each KEY=VALUE behind a --set.
Arguments set(const std::vector<std::string>& settings);

/// data/NAME.toml and tests/apps/cases/NAME.toml.
Arguments example(const std::string& name);
Arguments test_case(const std::string& name);

/// A scratch folder in which programs run.
class Workplace {
public:
  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return folder_.path() / name;
  }
  [[nodiscard]] Launch launch() const { return {.directory = folder_.path()}; }
  void write(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(*this / name); }
  /// The names in one of its folders, sorted, each followed by a space.
  [[nodiscard]] std::string list(const std::string& name) const;
  /// Returns when the file appears. Fails the test if the process ends first.
  void await(Process& process, const std::string& name) const;

  [[nodiscard]] Outcome solve(const Arguments& arguments, int ranks = 1) const;
  /// The JSON of a run that must succeed.
  nlohmann::json report(const Arguments& arguments, int ranks = 1) const; // NOLINT(*-nodiscard)
  /// What inspect_results.py finds with VTK, h5py and Python's own CSV and XML readers.
  [[nodiscard]] nlohmann::json inspect(const Arguments& arguments) const;

private:
  ScratchDir folder_;
};

/// One thread a rank unless the arguments say otherwise; under mpirun for several ranks.
Command solve_command(const Arguments& arguments, int ranks = 1);

/// The run ended with this status, nothing on standard output and these words in its message.
void check_failure(const Outcome& outcome, int status, const std::vector<std::string>& words);

} // namespace kerf::test
