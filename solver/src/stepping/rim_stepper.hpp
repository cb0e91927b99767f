#pragma once

#include "stepping/peak.hpp"

namespace kerf {

/// Takes the rim through a stage. The states that it reads must hold their ghosts.
class RimStepper {
public:
  RimStepper(const Share& share, const Threads& threads);

  void apply(const Stage& stage, const double* inputs);
  [[nodiscard]] Peak peak(const double* state) const { return peaks_.in(state); }
  /// The rate of supply in the last stage that was applied.
  [[nodiscard]] Column supply() const;
  [[nodiscard]] std::size_t bytes() const;

private:
  const Rim& rim_;
  Threads threads_;
  std::size_t first_input_;
  PeakFinder peaks_;
  std::vector<Lanes> work_;
};

} // namespace kerf
