#pragma once

#include "media/flow_medium.hpp"
#include "numerics/threads.hpp"
#include "operator/kernel.hpp"
#include "state/layout.hpp"
#include "state/state_vectors.hpp"

namespace kerf {

/// The kernel for a varying flow, with each cell's own rates. It runs at degree 0 only.
class FlowKernel final : public Kernel {
public:
  FlowKernel(const Mesh& mesh, const FlowMedium& flow, int degree, const Layout& layout,
             const Threads& threads);

  void run(const Sweep& sweep) const override { sweep_flow(rates_[0], stride_, sweep); }
  [[nodiscard]] Speeds speeds() const override { return speeds_; }
  [[nodiscard]] std::size_t bytes() const override { return rates_.bytes(); }

private:
  std::size_t stride_;
  StateVectors rates_;
  Speeds speeds_;
};

} // namespace kerf
