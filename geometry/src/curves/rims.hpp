#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// Replaces each group of paths that branch, as the walls of rooms do, by the rim round all the
/// regions that they enclose, with a warning. Refuses a group with a loose end outside its rim.
std::vector<DrawnPath> keep_rims_of_regions(std::span<const DrawnPath> paths, double size,
                                            const WarningSink& warn);

} // namespace kerf
