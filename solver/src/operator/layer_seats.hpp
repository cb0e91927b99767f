#pragma once

#include "operator/layer_cells.hpp"
#include "state/addressing.hpp"

namespace kerf {

/// By lane. One without a cell stands still.
using CellsOfBatch = std::array<std::optional<std::size_t>, block_width>;

/// The layers' cells in batches, which all ranks number alike, and those that one rank steps.
struct LayerSeats {
  LayerSeats(const LayerCells& given, CellRange own_in_box);

  [[nodiscard]] bool is_own(std::size_t cell) const;
  [[nodiscard]] CellsOfBatch own_cells(std::size_t batch) const;
  [[nodiscard]] std::size_t batch_of(std::size_t cell) const { return slots[cell] / block_width; }
  [[nodiscard]] std::size_t lane_of(std::size_t cell) const { return slots[cell] % block_width; }

  const LayerCells& layers;
  CellRange own;
  /// They go along each side, and at each place outwards. Those in the box come last.
  std::vector<CellsOfBatch> batches;
  std::size_t outside_box = 0; ///< Of the batches.
  std::vector<std::size_t> slots;
};

} // namespace kerf
