#pragma once

#include <kerf/geometry/point.hpp>

namespace kerf {

/// A cell's own coordinates. Along and across a sliver, both keep all their digits.
struct CellAxes {
  PrecisePoint origin;
  Vector axis{1, 0}; ///< The first direction; the second is a quarter turn anticlockwise.

  [[nodiscard]] Vector local(const PrecisePoint& point) const;
  [[nodiscard]] Vector turned_in(Vector vector) const {
    return {dot(axis, vector), cross(axis, vector)};
  }
  [[nodiscard]] Vector turned_out(Vector vector) const {
    return vector.x * axis + vector.y * Vector{-axis.y, axis.x};
  }
  [[nodiscard]] Point global(Vector point) const {
    return origin.rounded + (origin.residual + turned_out(point));
  }
};

/// Accurate however thin the triangle is.
double triangle_area(const PrecisePoint& a, const PrecisePoint& b, const PrecisePoint& c);

} // namespace kerf
