#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// Gives paths the very same curves where they run along each other to within 1e-6 of the
/// drawing's size, so that no sliver is left between their polygons. Other paths stay as they are.
/// Returns the size of the drawing. Its layers are welded before any is left out, so that shapes
/// from different layers fit each other.
double weld_paths(std::span<std::vector<DrawnPath>* const> groups);

/// One warning for all the paths that welding moved.
void warn_of_welds(std::span<const DrawnPath> paths, const WarningSink& warn);

} // namespace kerf
