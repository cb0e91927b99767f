#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// The parts of the paths inside a window. Loops that it cuts are closed along its border.
std::vector<DrawnPath> clip_paths(std::span<const DrawnPath> paths, const Ring& window);

} // namespace kerf
