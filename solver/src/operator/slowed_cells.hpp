#pragma once

#include "operator/band_operator.hpp"

namespace kerf {

/// Adds mass to the fast modes of slowed cells, in a band whose rows, gain and load are complete
/// and cover all that those cells read. It sets `scaling` and the supply from δ.
void slow_cells(const Discretization& discretization, const std::map<CellId, GroupResidual>& slowed,
                CellRange own, BandOperator& band);

} // namespace kerf
