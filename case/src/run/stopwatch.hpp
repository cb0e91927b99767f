#pragma once

#include <chrono>

namespace kerf {

/// Wall time in seconds.
class Stopwatch {
public:
  [[nodiscard]] double elapsed() const { return Seconds(Clock::now() - start_).count(); }

private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  Clock::time_point start_ = Clock::now();
};

} // namespace kerf
