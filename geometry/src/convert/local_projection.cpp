#include "local_projection.hpp"

#include "../curves/planar.hpp"
#include "../read/words.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf {
namespace {

constexpr double equator_radius = 6378137;
constexpr double eccentricity_squared = 6.69437999014e-3;

/// The distances from the earth's axis and from the equator's plane.
Vector meridian_place(double latitude) {
  const Vector up = unit_at_degrees(latitude);
  const double normal = equator_radius / std::sqrt(1 - eccentricity_squared * up.y * up.y);
  return {normal * up.x, normal * (1 - eccentricity_squared) * up.y};
}

} // namespace

void check_degrees(Point point, std::string_view what) {
  if (const bool on_earth = std::abs(point.x) <= 360 && std::abs(point.y) <= 90; !on_earth) {
    throw InputError(fmt::format(
        "{} {} is not a longitude and a latitude in degrees, which the projection needs", what,
        point_text(point)));
  }
}

LocalProjection::LocalProjection(Point origin) : origin_(origin) {
  check_degrees(origin, "the origin");
  up_ = unit_at_degrees(origin.y);
  base_ = meridian_place(origin.y);
}

LocalProjection::Image LocalProjection::project(Point degrees) const {
  const Vector place = meridian_place(degrees.y);
  const Vector turn = unit_at_degrees(std::remainder(degrees.x - origin_.x, 360));
  const Vector offset = Vector{place.x * turn.x, place.y} - base_;
  const double stretch = 1 / (1 + dot(offset, up_) / (2 * equator_radius));
  if (stretch <= 0 || stretch > 2) {
    throw InputError(
        fmt::format("{} is more than a quarter of the way round the earth from the origin {}",
                    point_text(degrees), point_text(origin_)));
  }
  return {Point{} + stretch * Vector{place.x * turn.y, cross(up_, offset)}, stretch};
}

// The projection is central, from a diameter below the origin. So the point lies where the ray from
// there through its image leaves the ellipsoid.
Point LocalProjection::degrees_at(Point metres) const {
  const Vector image = base_ + metres.y * Vector{-up_.y, up_.x};
  const Vector ray = image - (base_ - 2 * equator_radius * up_);
  const auto product = [&](Vector a, Vector b) { // in which the ellipsoid is a sphere
    return a.x * b.x + a.y * b.y / (1 - eccentricity_squared) + metres.x * metres.x;
  };
  const double half_slope = product(image, ray);
  const double excess = product(image, image) - equator_radius * equator_radius;
  const double back =
      excess / (half_slope + std::sqrt(half_slope * half_slope - product(ray, ray) * excess));
  const Vector in_meridian = image - back * ray;
  const double east = (1 - back) * metres.x;
  constexpr double per_radian = 180 / std::numbers::pi;
  return {origin_.x + per_radian * std::atan2(east, in_meridian.x),
          per_radian * std::atan2(in_meridian.y,
                                  (1 - eccentricity_squared) * std::hypot(in_meridian.x, east))};
}

} // namespace kerf
