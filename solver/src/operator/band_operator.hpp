#pragma once

#include "operator/block_rows.hpp"
#include "operator/discretization.hpp"
#include "operator/residual.hpp"
#include "stabilize/clusters.hpp"

#include <span>
#include <vector>

namespace kerf {

/// The time derivative on the cells that the stencil does not cover. From the coefficients x of
/// `read_cells` and the inputs g, it gives the rates of `row_cells` in three moves:
///
///     ρ = upwind·x + load·g          the residual, as if every cell showed its own u
///     δ = clusters(ρ)                w − u on the stabilized cells of degree 0
///     rate = gain·(ρ + passing·δ)    gain is K/|E|, or the inverse of a group's mass
struct BandOperator {
  /// Group by group. Beside the wanted cells it has those whose residuals they depend on.
  std::vector<CellId> row_cells;
  std::vector<std::size_t> group_starts{0};
  std::vector<CellId> read_cells;
  std::vector<Input> inputs;

  BlockRows upwind;
  SparseRows load;
  Clusters clusters;
  SparseRows passing;
  BlockRows gain;

  /// The rate at which mass is supplied to the own groups, from x, g and δ.
  SparseRows supply_from_cells, supply_from_inputs, supply_from_deltas;
  std::size_t own_stabilized = 0;
  std::size_t own_dropped = 0;

  [[nodiscard]] std::size_t bytes() const;
};

/// `wanted` are the cells of `own` that need rows.
BandOperator assemble_band(const Discretization& discretization, std::span<const CellId> wanted,
                           CellRange own);

} // namespace kerf
