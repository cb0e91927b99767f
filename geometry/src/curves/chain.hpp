#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// Joins paths end to end into loops, across gaps of up to 1e-5 of `size`. Refuses an outline that
/// does not close or that branches. A repeated path or a lone line is left out, with a warning.
std::vector<DrawnPath> chain_into_loops(std::vector<DrawnPath> paths, double size,
                                        const WarningSink& warn);

} // namespace kerf
