#pragma once

#include "operator/kernel.hpp"
#include "state/cell_properties.hpp"

namespace kerf {

/// The kernel for a named equation whose properties differ from cell to cell.
class GradedKernel final : public Kernel {
public:
  GradedKernel(const Matter& matter, const CellProperties& properties, ZoneId zone, Vector spacing,
               int degree);

  void run(const Sweep& sweep) const override;
  [[nodiscard]] Speeds speeds() const override { return speeds_; }
  [[nodiscard]] std::optional<double> von_neumann_step(double fastest) const override;

private:
  Pairs pairs_;
  std::optional<GradedMeans> means_;
  Vector spacing_;
  int degree_;
  Speeds speeds_;
};

} // namespace kerf
