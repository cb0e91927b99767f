#pragma once

#include <kerf/geometry/read.hpp>

// From a file's coordinates to the user's.

namespace kerf {

/// How many of the other make one unit.
double unit_ratio(LengthUnit unit, LengthUnit other);

Outline converted_outline(Outline outline, DeclaredUnit from, LengthUnit to);

/// The middle of a region in longitude and latitude, also across the date line.
Point middle_of_map(const Region& region);

/// Metres east and north of the origin: stereographic, on the WGS 84 ellipsoid's tangent plane.
Region projected_region(Region region, Point origin, const WarningSink& warn);

/// Rings that touched, and passed the reader's check, may cross once their points are rounded anew.
inline void tolerate_round_off(Polygon& polygon) {
  polygon.filling = polygon.filling == Filling::strict ? Filling::tolerant : polygon.filling;
}

} // namespace kerf
