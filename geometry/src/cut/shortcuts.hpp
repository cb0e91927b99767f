#pragma once

#include "arrangement.hpp"

namespace kerf::detail {

/// The subdivision of a linework. A curve has hundreds of segments in a cell. Where it is alone
/// there and keeps its way in x and in y, only its chord goes through the arrangement.
Subdivision subdivide(std::deque<ExactPoint> points, const Linework& linework);

} // namespace kerf::detail
