#pragma once

#include "numerics/panels.hpp"
#include "numerics/threads.hpp"
#include "operator/share.hpp"
#include "stepping/peak.hpp"

namespace kerf {

/// Takes the absorbing layers and their shore through a stage. The states that it reads must hold
/// their ghosts.
class LayerStepper {
public:
  LayerStepper(const Share& share, const Threads& threads);

  /// The contacts' `inputs` get the layers' wave, on top of any incident one.
  void apply(const Stage& stage, double* inputs);
  /// In the shore.
  [[nodiscard]] Peak peak(const double* state) const { return peaks_.in(state); }
  /// The rate of supply to the shore in the last stage that was applied.
  [[nodiscard]] Column supply() const { return supplies_.rowwise().sum(); }
  [[nodiscard]] std::size_t bytes() const {
    return layers_.bytes() + std::span(rates_).size_bytes() + std::span(slowed_).size_bytes() +
           kept_.bytes() + peaks_.bytes();
  }

private:
  struct SlowedUnknown {
    std::size_t value = 0; ///< In a state.
    std::size_t rate = 0, lane = 0;
  };

  void step_lining(const Layers::Lining& lining, const Stage& stage, double* work) const;
  void finish_slowed(const Stage& stage);

  const Layers& layers_;
  const LayerBatches& batches_;
  Threads threads_;
  double relaxation_;
  std::vector<Lanes> rates_;
  std::vector<SlowedUnknown> slowed_;
  Panels kept_;
  std::vector<double> given_, taken_; ///< Their rates before and after slowing.
  Matrix supplies_; ///< By chunk, so that their sum does not depend on the threads.
  PeakFinder peaks_;
};

} // namespace kerf
