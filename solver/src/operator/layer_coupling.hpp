#pragma once

#include "operator/lane_pool.hpp"
#include "operator/layer_batches.hpp"
#include "operator/layer_seats.hpp"

#include <map>

namespace kerf {

/// For each lane, a cell of the box that is read.
using BoxCells = std::array<std::optional<CellId>, block_width>;

/// Makes the numbers and inputs with which the layers meet the box. The places in the work space
/// are left to the caller.
class LayerCoupling {
public:
  /// `inputs` are those of the rim and the band; more are added as they are needed.
  LayerCoupling(const Discretization& discretization, const LayerSeats& seats, LanePool& pool,
                std::vector<Input>& inputs);

  /// By this rank's rim or band.
  [[nodiscard]] bool is_heard(std::size_t cell) const;

  /// Nothing if this rank has no part in one. Its voices are added to the batches, and their cells
  /// to `speakers`.
  std::optional<LayerBatches::Contact> contact(std::size_t batch, LayerBatches& batches,
                                               std::vector<BoxCells>& speakers);
  /// For cells of the shore.
  LayerBatches::Inlet inlet(const CellsOfBatch& cells, const LayerBatches& batches);

private:
  [[nodiscard]] std::optional<std::size_t> box_side(std::size_t cell) const;
  /// The Legendre modes along a side of the box, at the Gauss points of one of its faces.
  [[nodiscard]] Matrix modes_on(const Face& face) const;
  /// See FedFaces.
  [[nodiscard]] Matrix weights(std::size_t cell, const LayerBatches& batches) const;
  LaneTables::At first_input(const Face& face, std::size_t side);

  const Discretization& discretization_;
  const LayerSeats& seats_;
  const std::vector<LayerCell>& cells_;
  LanePool& pool_;
  std::vector<Input>& inputs_;
  LineRule rule_;
  std::map<std::pair<CellId, std::size_t>, std::size_t> first_inputs_; ///< By cell and side.
};

} // namespace kerf
