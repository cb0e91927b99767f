#pragma once

#include <chrono>
#include <utility>

namespace kerf {

/// Wall time in seconds.
class Stopwatch {
public:
  [[nodiscard]] double elapsed() const { return Seconds(Clock::now() - start_).count(); }

  /// Starts again, and returns the time until now.
  double lap() {
    const Clock::time_point now = Clock::now();
    return Seconds(now - std::exchange(start_, now)).count();
  }

private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  Clock::time_point start_ = Clock::now();
};

} // namespace kerf
