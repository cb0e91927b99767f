#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// Closed paths that make one polygon.
struct FilledLoops {
  std::vector<DrawnPath> loops;
  Filling filling = Filling::nonzero;
};

/// Joins paths into loops. Regions that share edges become one.
std::vector<DrawnPath> closed_loops(std::vector<DrawnPath> paths, const WarningSink& warn);

/// What loops enclose by the even-odd rule: a Region if they are straight, else a Drawing.
/// `whole_size` is that of the file's drawing, whose other layers may share curves with these.
Outline enclosed_outline(std::vector<DrawnPath> loops, double whole_size, const WarningSink& warn);

/// Likewise for loops that may cross.
Outline filled_outline(FilledLoops filled, double whole_size);

/// Of one or more regions and drawings.
Outline united_outline(std::vector<Outline> parts);

} // namespace kerf
