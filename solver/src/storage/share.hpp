#pragma once

#include "band/band_operator.hpp"
#include "discretization.hpp"
#include "storage/cell_set.hpp"
#include "storage/layout.hpp"

#include <vector>

namespace kerf {

/// One rank's cells, sorted by how they are stepped, and its part of the band.
/// Building it makes no collective call.
struct Share {
  Share(const Discretization& parts, const Communicator& ranks);

  std::vector<CellId> limits; ///< Of all ranks' ranges.
  Layout layout;
  CellSet inner_stencil; ///< Stencil cells with only own neighbours.
  CellSet edge_stencil;  ///< Stencil cells that wait for the halo.
  BandOperator band;
  std::vector<CellId> ghosts;
};

} // namespace kerf
