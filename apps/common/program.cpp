#include "common/program.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <boost/program_options/parsers.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <new>
#include <sstream>

namespace kerf {
namespace {

namespace po = boost::program_options;

constexpr int status_failed = 1;
constexpr int status_bad_input = 2;

/// Fills `line.given` and returns the arguments that are not options.
std::vector<std::string> read_options(std::span<char*> arguments,
                                      const po::options_description& options, CommandLine& line) {
  // An abbreviation that works today would be ambiguous once an option is added.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  try {
    const auto parsed =
        po::command_line_parser(static_cast<int>(arguments.size()), arguments.data())
            .options(options)
            .style(style)
            .run();
    po::store(parsed, line.given);
    po::notify(line.given);
    return po::collect_unrecognized(parsed.options, po::include_positional);
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const auto& option : options.options()) {
      names.push_back("--" + option->long_name());
    }
    const std::string name = error.get_option_name();
    throw InputError(fmt::format("unknown option {}; {}", name,
                                 suggestion(name.substr(0, name.find('=')), names)));
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
}

} // namespace

int Program::run(const std::function<void()>& work) const {
  std::signal(SIGXFSZ, SIG_IGN); // a write past the file size limit then fails with a message
  try {
    work();
    return 0;
  } catch (const InputError& error) {
    note(fmt::format("error: {}", error.what()));
    return status_bad_input;
  } catch (const std::bad_alloc&) {
    note("error: out of memory");
  } catch (const std::exception& error) {
    note(fmt::format("error: {}", error.what()));
  }
  return status_failed;
}

std::optional<CommandLine> Program::parse(std::span<char*> arguments, const Usage& usage,
                                          const po::options_description& options) const {
  CommandLine line;
  po::options_description all("Options", 100);
  all.add_options()("set", po::value<std::vector<std::string>>()->value_name("KEY=VALUE"),
                    "override a key of the case; may be repeated");
  for (const auto& option : options.options()) {
    all.add(option);
  }
  all.add_options()("json", "print one JSON object in place of the summary");
  all.add_options()("help,h", "print this help");
  all.add_options()("version", "print the version");

  const std::vector<std::string> inputs = read_options(arguments, all, line);
  if (line.given.contains("help")) {
    std::ostringstream list;
    list << all;
    print(fmt::format("{}\n{}\nSample runs:\n{}\n"
                      "Exit status: 0 done, 1 the run failed, 2 bad input or usage.\n",
                      usage.synopsis, list.str(), usage.samples));
    return std::nullopt;
  }
  if (line.given.contains("version")) {
    print(fmt::format("{} {}\n", name_, KERF_VERSION));
    return std::nullopt;
  }
  if (inputs.empty()) {
    throw InputError("no input file was given; see --help");
  }
  if (inputs.size() > 1) {
    throw InputError(fmt::format("expected one input file, but got '{}'; see --help",
                                 fmt::join(inputs, "' and '")));
  }
  line.input = inputs.front();
  line.json = line.given.contains("json");
  if (line.given.contains("set")) {
    line.settings = line.given["set"].as<std::vector<std::string>>();
  }
  return line;
}

void Program::print(std::string_view text) const {
  if (speaks_ && (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
                  std::fflush(stdout) != 0)) {
    throw RunError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void Program::note(std::string_view message) const {
  if (speaks_) {
    std::fputs(fmt::format("{}: {}\n", name_, message).c_str(), stderr);
  }
}

void Program::warn(std::string_view message) const { note(fmt::format("warning: {}", message)); }

} // namespace kerf
