#pragma once

#include "stopwatch.hpp"

#include <cstdint>

namespace kerf {

/// A line on standard error, if that is a terminal, which is rewritten in place and cleared last.
class ProgressLine {
public:
  ProgressLine(bool wanted, std::int64_t first_step, std::int64_t steps);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(std::int64_t step, double time);

private:
  bool visible_;
  std::int64_t first_step_;
  std::int64_t steps_;
  Stopwatch since_start_;
  Stopwatch since_shown_;
};

} // namespace kerf
