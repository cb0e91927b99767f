#pragma once

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <boost/program_options/variables_map.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// What `--help` says round the list of options.
struct Usage {
  std::string_view synopsis; ///< What the program does and how it is called.
  std::string_view samples;  ///< Runs that can be pasted.
};

/// What every program is given.
struct CommandLine {
  std::filesystem::path input;       ///< The one argument that is not an option.
  std::vector<std::string> settings; ///< Each `--set KEY=VALUE`.
  bool json = false;
  boost::program_options::variables_map given; ///< For asking whether an option was there.
};

/// A program's voice: its command line, its messages and its exit status.
class Program {
public:
  /// Of several ranks only one speaks; the others return the same status in silence.
  explicit Program(std::string name, bool speaks = true)
      : name_(std::move(name)), speaks_(speaks) {}

  /// Does the work. Returns 0, or prints the error and returns 2 for an InputError, else 1.
  [[nodiscard]] int run(const std::function<void()>& work) const;

  /// Reads `options` beside --set, --json, --help and --version. Empty after the last two.
  [[nodiscard]] std::optional<CommandLine>
  parse(std::span<char*> arguments, const Usage& usage,
        const boost::program_options::options_description& options) const;

  /// To standard output, as it is. Throws RunError if that fails.
  void print(std::string_view text) const;
  /// A line to standard error.
  void note(std::string_view message) const;
  void warn(std::string_view message) const;

  [[nodiscard]] bool speaks() const { return speaks_; }

private:
  std::string name_;
  bool speaks_;
};

} // namespace kerf
