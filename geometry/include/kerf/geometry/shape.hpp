#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/point.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A coordinate means the shortest decimal that reads back as the same double: 0.1 is exactly 1/10.

namespace kerf {

/// A closed loop in either orientation. It may repeat points and touch itself, but not cross
/// itself.
using Ring = std::vector<Point>;

/// How the rings of a polygon tell what is inside.
enum class Filling : std::uint8_t {
  strict,   ///< The outer ring less the holes. Crossings and stray holes are refused.
  tolerant, ///< The same, where a ring holds all that it winds round and nothing is refused.
  nonzero,  ///< All rings count alike, and may cross: inside, their windings have a sum.
  even_odd  ///< Inside, that sum is odd.
};

struct Polygon {
  Ring outer{};
  std::vector<Ring> holes{};
  Filling filling = Filling::strict;
};

/// The union of polygons, which may overlap or share borders.
struct Region {
  std::vector<Polygon> polygons{};
};

/// Everything to the right of the line through a point in a direction.
struct HalfPlane {
  Point through;
  double degrees = 0;
};

struct Rectangle {
  Point lower;
  Point upper;
};

struct Circle {
  Point center;
  double radius = 0;
};

/// Where a function is negative.
struct LevelSet {
  std::function<double(Point)> value;
};

/// An outline with curves, which becomes a region once the tolerance is known.
struct Drawing {
  Box bounds;
  std::function<Region(double tolerance)> flatten;
  /// Sets the default tolerance in place of the bounds, so that drawings which share a curve agree.
  std::optional<double> size{};
};

using Outline = std::variant<HalfPlane, Rectangle, Polygon, Region, Circle, LevelSet, Drawing>;

enum class Role : std::uint8_t {
  solid,    ///< Removed. Solids win over fluids.
  fluid,    ///< If there are any, only their union is kept.
  interface ///< Cuts cells and keeps both sides.
};

/// Stretches, scales, rotates and translates, about the origin and in this order.
/// Rotations by multiples of 90 degrees are exact.
struct Placement {
  double scale = 1;
  double rotate = 0; ///< Degrees, anticlockwise.
  Vector translate{};
  Vector stretch{1, 1}; ///< Positive factors for x and y.
};

struct Shape {
  std::string name; ///< Carried by the boundary faces on this shape. Shapes may share one.
  Role role = Role::solid;
  Outline outline;
  Placement placement{};
  /// The greatest distance of a placed curve from its polygon. The default follows grid and degree.
  std::optional<double> tolerance{};
};

/// An input error that one shape of a list caused.
class ShapeError : public InputError {
public:
  ShapeError(std::size_t position, const std::string& message)
      : InputError(message), position_(position) {}
  [[nodiscard]] std::size_t position() const { return position_; }

private:
  std::size_t position_;
};

} // namespace kerf
