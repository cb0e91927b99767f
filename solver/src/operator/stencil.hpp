#pragma once

#include "media/constant_system.hpp"
#include "operator/kernel.hpp"

#include <vector>

namespace kerf {

/// The kernel for constant A and B: one set of coefficients.
class Stencil final : public Kernel {
public:
  Stencil(const ConstantSystem& system, Vector spacing, int degree);

  void run(const Sweep& sweep) const override;
  [[nodiscard]] Speeds speeds() const override { return speeds_; }
  [[nodiscard]] std::optional<double> von_neumann_step() const override;

private:
  /// What a cell's time derivative takes from the cell so many slots on, in rows of one block.
  [[nodiscard]] Matrix response_to(int offset) const;

  Vector spacing_;
  Speeds speeds_;
  int degree_;
  Eigen::Index cell_size_;
  std::vector<Family> families_;
};

} // namespace kerf
