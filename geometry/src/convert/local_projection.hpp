#pragma once

#include <kerf/geometry/point.hpp>

#include <string_view>

namespace kerf {

/// Throws InputError unless the point is a longitude and a latitude.
void check_degrees(Point point, std::string_view what);

/// Between degrees on the WGS 84 ellipsoid and metres east and north of an origin: stereographic,
/// on the tangent plane there.
class LocalProjection {
public:
  explicit LocalProjection(Point origin);

  struct Image {
    Point metres;
    double stretch = 1; ///< Of lengths there.
  };
  /// Throws InputError for a point more than a quarter of the way round the earth.
  [[nodiscard]] Image project(Point degrees) const;
  /// The longitude is within 180° of the origin's.
  [[nodiscard]] Point degrees_at(Point metres) const;

  [[nodiscard]] Point origin() const { return origin_; }

private:
  Point origin_;
  Vector up_;   ///< In the origin's meridian plane: away from the earth's axis, and along it.
  Vector base_; ///< The origin, likewise.
};

} // namespace kerf
