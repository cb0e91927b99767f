#pragma once

#include "numerics/fields.hpp"
#include "numerics/threads.hpp"
#include "operator/share.hpp"
#include "state/layout.hpp"

#include <kerf/solver/observations.hpp>

namespace kerf {

/// One rank's state, seen as a function on its cells.
class Solution {
public:
  Solution(const Share& share, const Threads& threads, const Communicator& ranks);

  /// A cell's coefficients as modes × working components.
  using Coefficients = Eigen::Map<const Matrix, 0, Eigen::InnerStride<>>;
  [[nodiscard]] Coefficients coefficients(const double* state, std::size_t slot) const;

  /// Combines a cell's coefficients with the values of its modes, in the user's variables.
  void evaluate(const double* state, CellId cell, const Modes& modes,
                std::span<double> values) const;

  /// Sets the own cells to the projection of a field. Returns the largest coefficient.
  double project(const NamedField& field, double* state) const;

  /// Collective.
  [[nodiscard]] Errors errors(const double* state, double time) const;
  /// Collective. Without `supplied`, and the energy that slowing adds. It reads the hosts of own
  /// guests, which may be ghosts.
  [[nodiscard]] Totals totals(const double* state) const;
  /// Collective. That part of the totals alone.
  [[nodiscard]] double energy(const double* state) const;

private:
  /// Over the own cells; `l2` is still squared.
  [[nodiscard]] Errors own_errors(const double* state, double time) const;
  [[nodiscard]] Totals own_totals(const double* state) const;
  [[nodiscard]] double own_energy(const double* state) const;
  /// Calls `visit(first cell, slot, count)` for cells of equal area that lie side by side in each
  /// plane, at most `most` at a time.
  template <class Visit>
  void for_each_row(const Stretch& stretch, std::size_t most, const Visit& visit) const;
  [[nodiscard]] double penalty_energy(const double* state, CellId cell, std::size_t slot) const;

  const Discretization& discretization_;
  const Layout& layout_;
  const CellProperties& properties_;
  std::span<const StateBlock> blocks_;
  Threads threads_;
  const Communicator& ranks_;
  Addressing address_;
  std::vector<std::pair<CellId, std::size_t>> weighted_cells_; ///< With their slots.
};

} // namespace kerf
