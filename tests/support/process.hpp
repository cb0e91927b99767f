#pragma once

#include "support/files.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace kerf::test {

inline std::string read_file(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

/// A program, by its path, and its arguments.
using Command = std::vector<std::string>;

struct Launch {
  std::filesystem::path directory{};      ///< Where it runs; here if empty.
  std::optional<rlim_t> max_file_bytes{}; ///< Stands in for a full disk.
};

struct Outcome {
  int status = 0; ///< 128 + n if signal n ended it.
  std::string out;
  std::string err;
  double peak_bytes = 0; ///< Resident, of the largest process among it and its children.
};

/// A child process, which does not outlive this object.
class Process {
public:
  explicit Process(Command command, const Launch& launch = {}) {
    std::vector<char*> arguments;
    for (std::string& argument : command) {
      arguments.push_back(argument.data());
    }
    arguments.push_back(nullptr);
    const std::string out = streams_.path() / "out";
    const std::string err = streams_.path() / "err";
    id_ = fork();
    if (id_ < 0) {
      throw std::runtime_error("cannot start " + command.front());
    }
    if (id_ == 0) {
      dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
      dup2(open(out.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDOUT_FILENO);
      dup2(open(err.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
      if (launch.max_file_bytes) {
        const rlimit limit{*launch.max_file_bytes, *launch.max_file_bytes};
        setrlimit(RLIMIT_FSIZE, &limit);
      }
      if (launch.directory.empty() || chdir(launch.directory.c_str()) == 0) {
        execv(arguments.front(), arguments.data());
      }
      _exit(127);
    }
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    if (running()) {
      send(SIGKILL);
      reap(0);
    }
  }

  [[nodiscard]] bool running() { return !reap(WNOHANG); }

  void send(int signal) const {
    if (!status_) {
      kill(id_, signal);
    }
  }

  Outcome wait() {
    reap(0);
    return {status_.value_or(-1), read_file(streams_.path() / "out"),
            read_file(streams_.path() / "err"), 1024 * static_cast<double>(usage_.ru_maxrss)};
  }

private:
  bool reap(int options) {
    int status = 0;
    if (!status_ && wait4(id_, &status, options, &usage_) == id_) {
      status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return status_.has_value();
  }

  ScratchDir streams_;
  pid_t id_ = 0;
  rusage usage_{};
  std::optional<int> status_;
};

inline Outcome run(const Command& command, const Launch& launch = {}) {
  return Process(command, launch).wait();
}

} // namespace kerf::test
