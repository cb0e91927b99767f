#pragma once

#include "numerics/threads.hpp"
#include "operator/share.hpp"

namespace kerf {

/// Takes the absorbing layers through a stage. The states that it reads must hold their ghosts.
class LayerStepper {
public:
  LayerStepper(const Share& share, const Threads& threads);

  /// `inputs` hold the incident wave, and get the layers' own added.
  void apply(const Stage& stage, double* inputs);
  [[nodiscard]] std::size_t bytes() const {
    return layers_.bytes() + std::span(work_).size_bytes();
  }

private:
  template <std::size_t Points>
  void exchange(std::span<const Layers::Contact> contacts, const double* state, double* inputs);
  void step_lining(const Layers::Lining& lining, const Stage& stage);
  void finish_slowed(const Stage& stage);
  [[nodiscard]] double& work(std::size_t place) {
    return work_[place / block_width].values[place % block_width];
  }

  const Layers& layers_;
  const LayerBatches& batches_;
  Threads threads_;
  std::size_t component_stride_; ///< In the box.
  double relaxation_;
  std::array<Matrix, 2> to_points_, to_modes_; ///< Forwards and backwards.
  std::vector<Lanes> work_;
};

} // namespace kerf
