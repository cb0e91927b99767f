#pragma once

#include "stepping/source_cells.hpp"

namespace kerf {

/// For a source that is sampled at every step: rules of a few points for the own cells in which it
/// has a jump or a narrow feature that stays in its place. All ranks decide alike.
FineRules rules_for_standing_features(const Discretization& discretization,
                                      const SourceCells& cells);

} // namespace kerf
