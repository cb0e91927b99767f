#pragma once

#include <kerf/geometry/shape.hpp>

namespace kerf {

/// Names the line, feature or layer of a loop near a point, to start a message.
using LoopPlace = std::function<std::string(std::size_t loop, Point near)>;

struct CrossingDepths {
  double slack = 0; ///< A crossing or overlap up to this depth comes from rounding.
  double noise = 0; ///< Up to this one, it comes from making curves into polygons.
};

/// Repairs what comes from rounding, with a warning, and refuses a deeper crossing or overlap.
/// The outer ring is loop 0, and the holes follow.
void mend_crossings(Polygon& polygon, CrossingDepths depths, const LoopPlace& place,
                    const WarningSink& warn);

} // namespace kerf
