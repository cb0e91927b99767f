#pragma once

#include "operator/layer_cells.hpp"

namespace kerf {

/// Some coefficients of thin cells of a layer and their neighbours, whose fast rows have more mass.
struct SlowedStrips {
  std::vector<std::pair<std::size_t, std::size_t>> unknowns; ///< By cell and plane.
  Matrix kept; ///< The plain mass over the slowed one.
};

/// For the cells in a range, which holds all that share an anchor.
std::vector<SlowedStrips> slow_strips(const Discretization& discretization,
                                      const LayerCells& layers, std::size_t begin, std::size_t end);

} // namespace kerf
