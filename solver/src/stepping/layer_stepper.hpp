#pragma once

#include "numerics/threads.hpp"
#include "operator/share.hpp"

namespace kerf {

/// Takes the absorbing layers through a stage. The states that it reads must hold their ghosts.
class LayerStepper {
public:
  LayerStepper(const Share& share, const Threads& threads);

  /// `inputs` get the layers' wave, on top of any incident one.
  void apply(const Stage& stage, double* inputs);
  [[nodiscard]] std::size_t bytes() const {
    return layers_.bytes() + std::span(rates_).size_bytes();
  }

private:
  void step_lining(const Layers::Lining& lining, const Stage& stage, double* work) const;
  void finish_slowed(const Stage& stage);

  const Layers& layers_;
  const LayerBatches& batches_;
  Threads threads_;
  double relaxation_;
  std::vector<Lanes> rates_;
};

} // namespace kerf
