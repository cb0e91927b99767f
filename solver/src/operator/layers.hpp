#pragma once

#include "operator/layer_batches.hpp"
#include "operator/layer_slowing.hpp"
#include "state/layout.hpp"
#include "state/state_block.hpp"

namespace kerf {

class LanePool;

/// One rank's part of the absorbing layers. They carry what is not the incident wave, and meet the
/// box through its inputs: each side takes the other's trace for its outside state.
class Layers {
public:
  /// `inputs` are those of the rim and the band; the layers add what more they need.
  Layers(const Discretization& discretization, std::span<const CellId> limits, CellRange own,
         std::vector<Input>& inputs);

  /// Takes room at the end of a state, in a layout that has all ghosts.
  void place(const Layout& layout, std::vector<StateBlock>& blocks, std::size_t& state_size);
  [[nodiscard]] std::size_t bytes() const;

  /// A face between the box and a layer.
  struct Contact {
    std::size_t input = 0;  ///< The first of its Gauss points.
    bool backwards = false; ///< They run against the coordinate.
    std::size_t shown = 0;  ///< Where the work space has the layer's trace,
    std::optional<std::size_t>
        heard{}; ///< and takes the box's, if this rank steps the layer there.
    LaneTables::Range terms{};
  };
  /// A term of the box's trace, for each component.
  struct Term {
    std::size_t from = 0; ///< In a state.
    std::size_t mode = 0;
    double weight = 0;
  };
  /// A wall with memory in a layer.
  struct Lining {
    std::size_t shown = 0;
    std::size_t heard = 0;
    std::size_t normal = 0; ///< The component across it,
    double sign = 1;        ///< and which way that points.
    std::size_t states = 0; ///< Where a state has them, mode by mode.
    Matrix feedback{};
    Column feed{}, readout{};
  };

  std::size_t cell_count = 0; ///< On all ranks.
  bool matched = true;
  LayerBatches batches;
  std::vector<std::size_t> shown_batches;
  std::vector<Contact> contacts;
  std::vector<Term> terms;
  std::vector<Lining> linings;
  std::vector<SlowedStrips> slowed;
  std::vector<CellId> reads;

private:
  struct BoxTerm {
    CellId cell;
    std::size_t mode = 0;
  };

  void add_batches(const Discretization& discretization, const LayerCells& layers, LanePool& pool);
  void add_contacts(const Discretization& discretization, const LayerCells& layers, LanePool& pool,
                    std::vector<Input>& inputs);
  LaneTables::Range add_terms(const Discretization& discretization, const Face& face,
                              bool backwards);
  void add_linings(const Discretization& discretization, const LayerCells& layers, LanePool& pool);
  [[nodiscard]] bool is_own(std::size_t cell) const { return cell >= begin_ && cell < end_; }
  [[nodiscard]] std::size_t shown_at(std::size_t cell, std::size_t port) const;
  /// Gives a port a place of its own to listen to.
  std::size_t add_outlet(std::size_t cell, std::size_t port, LanePool& pool);

  std::size_t begin_ = 0, end_ = 0; ///< The own cells.
  StateBlock cell_block_, lining_block_;
  std::vector<BoxTerm> box_terms_;  ///< For each term, until it is placed.
  std::vector<CellId> lined_cells_; ///< The anchor of each lining, on all ranks.
  std::size_t outlets_ = 0;
  LaneTables::At last_outlets_ = 0;
};

} // namespace kerf
