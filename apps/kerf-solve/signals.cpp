#include "signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <string_view>
#include <tuple>

namespace kerf {
namespace {

std::atomic<int> requested_by{0};
std::atomic<std::time_t> requested_at{0};

void request_stop(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (requested_by == 0) {
    requested_at = now.tv_sec;
    requested_by = signal;
  } else if (signal == SIGINT && now.tv_sec >= requested_at + 2) {
    // The wait keeps a signal that arrives twice, as from `timeout`, from losing the checkpoint.
    constexpr std::string_view message = "\nkerf-solve: error: interrupted again; stopping now\n";
    std::ignore = write(STDERR_FILENO, message.data(), message.size());
    std::_Exit(1);
  }
}

} // namespace

void catch_stop_signals() {
  struct sigaction action{};
  action.sa_handler = request_stop;
  action.sa_flags = SA_RESTART;
  // Open MPI's mpirun passes SIGUSR1 on and waits, but follows SIGTERM with SIGKILL in a second.
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) {
    sigaction(signal, &action, nullptr);
  }
}

std::optional<std::string> stop_signal() {
  const int signal = requested_by;
  if (signal == 0) {
    return std::nullopt;
  }
  if (signal == SIGINT) {
    return "SIGINT";
  }
  return signal == SIGTERM ? "SIGTERM" : "SIGUSR1";
}

} // namespace kerf
