#pragma once

#include "operator/layer_cells.hpp"

namespace kerf {

/// The shore is the whole cells of the box that lie between a layer and other whole cells. The
/// layers' kernels step them several times as fast as the rim or the band would, and need no
/// contact there. This appends them and their neighbours in the box to the layers' cells.
///
/// Returns the shore, in order. All ranks decide alike.
std::vector<CellId> add_shore(const Discretization& discretization, LayerCells& layers);

} // namespace kerf
