#pragma once

#include <kerf/geometry/shape.hpp>

namespace kerf {

/// Removes what round-off and the lattice left in a contour, so that straight walls and their
/// corners at short decimals come out exact. No vertex moves further than `noise`, except that a
/// corner cut off by less than `grain` is restored. Coordinates of `box` stay as they are.
Ring tidy_contour(const Ring& ring, const Box& box, double noise, double grain);

} // namespace kerf
