#pragma once

#include "point_loops.hpp"

namespace kerf {

/// The rows without the first, if that holds counts or a title. Warns if it is merely out of
/// character with the others.
PointRows without_numeric_title(PointRows rows, const WarningSink& warn);

} // namespace kerf
