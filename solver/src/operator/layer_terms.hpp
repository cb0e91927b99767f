#pragma once

#include "operator/lane_pool.hpp"
#include "operator/layer_batches.hpp"
#include "operator/layer_seats.hpp"

namespace kerf {

/// All of the batches that is the same for each.
LayerBatches empty_batches(const Discretization& discretization);

/// The numbers of a batch, without its links.
LayerBatches::Batch batch_terms(const Discretization& discretization, const LayerCells& layers,
                                const CellsOfBatch& cells, LayerBatches::Kind kind, LanePool& pool);

/// The rate at which mass enters a cell of the shore: from the mean of each row of the trace that
/// it shows to its layer, and from that of the one that it hears.
std::array<Matrix, 2> shore_supply(const Discretization& discretization, const LayerCells& layers,
                                   std::size_t cell, LayerBatches::Kind kind);

} // namespace kerf
