#pragma once

#include "chain.hpp"

namespace kerf {

/// What loose paths enclose by the even-odd rule: a Region if they are straight, else a Drawing.
Outline enclosed_outline(std::vector<DrawnPath> paths, const WarningSink& warn);

} // namespace kerf
