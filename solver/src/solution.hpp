#pragma once

#include "discretization.hpp"
#include "parallel.hpp"
#include "space/sampler.hpp"
#include "storage/layout.hpp"

namespace kerf {

/// One rank's state, seen as a function on its cells.
class Solution {
public:
  Solution(const Discretization& parts, const Layout& layout, const Threads& threads);

  /// A cell's coefficients as modes × working components.
  using Coefficients = Eigen::Map<const Matrix, 0, Eigen::InnerStride<>>;
  [[nodiscard]] Coefficients coefficients(const double* state, std::size_t slot) const;

  /// Combines a cell's coefficients with the values of its modes, in the user's variables.
  void evaluate(const double* state, CellId cell, const Modes& modes,
                std::span<double> values) const;

  /// Sets the own cells to the projection of a field. Returns the largest coefficient.
  double project(const NamedField& field, double* state) const;

  /// Over the own cells; `l2` is still squared.
  [[nodiscard]] Errors errors(const double* state, double time) const;
  /// Over the own cells, without `supplied`. It reads the hosts of own guests, which may be ghosts.
  [[nodiscard]] Totals totals(const double* state) const;

private:
  [[nodiscard]] double penalty_energy(const double* state, CellId cell, std::size_t slot) const;

  const Discretization& parts_;
  const Layout& layout_;
  Threads threads_;
  Addressing address_;
  std::vector<std::pair<CellId, std::size_t>> weighted_cells_; ///< With their slots.
};

} // namespace kerf
