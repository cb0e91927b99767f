#pragma once

#include "numerics/sparse.hpp"
#include "operator/rim_batches.hpp"
#include "operator/rim_terms.hpp"
#include "state/layout.hpp"

#include <vector>

namespace kerf {

/// The operator on ordinary cells beside the stencil: pieces, their neighbours, and the cells along
/// the box and between zones. Unlike the band, it passes only traces from cell to cell.
struct Rim {
  Rim() = default;
  /// `cells` are whole groups, in order.
  Rim(const Discretization& discretization, std::span<const CellId> cells, CellRange own,
      const Threads& threads);

  /// Finds its cells in a layout that has all ghosts.
  void place(const Layout& layout);
  [[nodiscard]] std::size_t bytes() const;

  RimBatches batches;
  std::vector<CellId> reads;
  std::vector<CellId> own_cells;
  std::vector<Input> inputs;
  /// For each input: where the work space takes its first component, and times what.
  struct Feed {
    std::size_t place = 0;
    double weight = 0;
  };
  std::vector<Feed> feeds;
  SparseRows supply; ///< On the work space.
  std::size_t own_guests = 0;

private:
  /// For a cell of the last batch.
  void add_feeds(const RimTerms& cell, std::size_t lane, SparseEntries* supplied);

  struct Seat {
    CellId cell, host;
    bool written = false;
  };
  std::vector<std::vector<Seat>> seats_; ///< By batch.
};

} // namespace kerf
