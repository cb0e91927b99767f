#pragma once

#include "operator/lane_pool.hpp"
#include "operator/layer_batches.hpp"
#include "operator/layer_seats.hpp"

// What the rows of the layers' traces stand for, in a medium.

namespace kerf {

/// Unit vectors over the components, which A or B takes into each other.
struct WavePair {
  Column potential, velocity;
};

/// One for each row. None for a system.
std::vector<WavePair> wave_pairs(LayerBatches::Kind kind, const ConstantSystem& system,
                                 std::size_t axis);

/// From a state to the rows that it shows at a port.
Matrix rows_of_state(LayerBatches::Kind kind, const ConstantSystem& system, std::size_t port);
/// From those to a state that sends the same out through that port.
Matrix state_of_rows(LayerBatches::Kind kind, const ConstantSystem& system, std::size_t port);

/// For solids: the shares of the mean normal stress and of the difference in a P wave along x.
LaneTables::At add_shares(const Media& media, const LayerCells& layers, const CellsOfBatch& cells,
                          LayerBatches::Kind kind, LanePool& pool);

} // namespace kerf
