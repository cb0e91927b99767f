#pragma once

#include "patches.hpp"

namespace kerf::detail {

/// Measures the patches and adds them to the cut as pieces, in an order that only their geometry
/// decides. Returns the cells, sorted, whose patch turned out to be a plain whole cell instead.
/// `edge_starts` gets the vertex at which each of the cut's edges begins.
std::vector<WholeCells> add_pieces(Cut& cut, const ExactGrid& exact_grid,
                                   const Subdivision& subdivision, const Patchwork& patchwork,
                                   std::vector<Id>& edge_starts);

} // namespace kerf::detail
