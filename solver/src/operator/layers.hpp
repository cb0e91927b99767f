#pragma once

#include "numerics/sparse.hpp"
#include "operator/layer_coupling.hpp"
#include "operator/layer_slowing.hpp"
#include "state/layout.hpp"
#include "state/state_block.hpp"

namespace kerf {

/// One rank's part of the absorbing layers and of their shore. The layers carry what is not the
/// incident wave, and meet the rest of the box through its inputs.
class Layers {
public:
  /// `inputs` are those of the rim and the band; the layers add what more they need.
  Layers(const Discretization& discretization, const LayerCells& layers,
         std::span<const CellId> limits, CellRange own, std::vector<Input>& inputs);

  /// Takes room at the end of a state, in a layout that has all ghosts.
  void place(const Layout& layout, std::vector<StateBlock>& blocks, std::size_t& state_size);
  [[nodiscard]] std::size_t bytes() const;
  /// Where a state then has a coefficient of a layer cell.
  [[nodiscard]] std::size_t value(std::size_t cell, std::size_t plane) const {
    return batches.value(slots_[cell], plane);
  }

  /// A wall with memory in a layer.
  struct Lining {
    std::size_t shown = 0;  ///< Where the work space has the wave that leaves,
    std::size_t heard = 0;  ///< and takes the one that returns.
    std::size_t states = 0; ///< Where a state has them, mode by mode.
    Matrix feedback{};
    Column feed{}, readout{};
  };

  std::size_t cell_count = 0; ///< On all ranks.
  bool matched = true;
  bool has_guides = false; ///< Of solids, which need plain damping too.
  LayerBatches batches;
  std::vector<Lining> linings;
  std::vector<SlowedStrips> slowed; ///< With slots for cells.
  /// From the number of a batch with such cells to where its rates are left.
  std::map<std::size_t, LaneTables::At> slowed_rates;
  std::vector<CellId> reads, shore_cells;
  /// By chunk, on its work space: the rate at which mass enters the shore.
  std::vector<SparseRows> supplies;

private:
  class Packer;

  StateBlock cell_block_, lining_block_;
  std::vector<std::size_t> slots_; ///< By cell: its batch and lane, alike on all ranks.
  std::size_t batch_count_ = 0;
  /// For each of the batches' voices and visits, until they are placed.
  std::vector<BoxCells> speakers_, visited_;
};

} // namespace kerf
