#pragma once

#include "parallel.hpp"
#include "stepping/stencil.hpp"
#include "storage/share.hpp"
#include "storage/state_vectors.hpp"

#include <optional>

namespace kerf {

/// Takes stencil cells through stages: with shared coefficients, or with a flow's rates per cell.
class WholeCells {
public:
  WholeCells(const Discretization& parts, const Share& share, const Threads& threads);

  void run(std::span<const Segment> segments, std::span<const Stage> stages) const;
  [[nodiscard]] std::size_t bytes() const { return flow_rates_ ? flow_rates_->bytes() : 0; }

private:
  Stencil stencil_;
  Addressing address_;
  std::optional<StateVectors> flow_rates_;
};

} // namespace kerf
