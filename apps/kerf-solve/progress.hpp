#pragma once

#include <kerf/case/run.hpp>

namespace kerf {

/// A line on standard error, if that is a terminal, which is rewritten in place and cleared last.
class ProgressLine {
public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const RunStatus& status);

private:
  void clear();

  bool visible_;
  double shown_at_ = 0; ///< In the run's seconds; 0 while the line is clear.
};

} // namespace kerf
