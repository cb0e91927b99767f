#pragma once

#include "operator/lane_pool.hpp"
#include "operator/layer_batches.hpp"
#include "operator/layer_cells.hpp"

namespace kerf {

/// By lane. One without a cell stands still.
using CellsOfBatch = std::array<std::optional<std::size_t>, block_width>;

/// All of the batches that is the same for each.
LayerBatches empty_batches(const Discretization& discretization);

/// The numbers of a batch, without its links.
LayerBatches::Batch batch_terms(const Discretization& discretization, const LayerCells& layers,
                                const CellsOfBatch& cells, bool sound, LanePool& pool);

} // namespace kerf
