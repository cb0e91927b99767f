#pragma once

#include "crossings.hpp"
#include "nesting.hpp"

namespace kerf {

struct MendedLoops {
  std::vector<NestedLoops> nesting;
  Region region;
};

/// Nests the loops of a file and mends their crossings. Loops within `margin` only touch.
MendedLoops mend_loops(std::vector<Ring> loops, double margin, CrossingDepths depths,
                       LoopOverlap overlap, const LoopPlace& place, const WarningSink& warn);

/// The same for loops whose points are all as the file gives them.
Region mended_region(std::vector<Ring> loops, LoopOverlap overlap, const LoopPlace& place,
                     const WarningSink& warn);

} // namespace kerf
