#pragma once

#include "exact_grid.hpp"

#include <cstdint>
#include <deque>
#include <vector>

namespace kerf::detail {

/// A position in one of the cut's arrays. The limits keep them all below `no_id`.
using Id = std::uint32_t;
inline constexpr Id no_id = 0xffff'ffff;

template <class Container> Id id_count(const Container& container) {
  return static_cast<Id>(container.size());
}

struct PlacedRing {
  Id begin = 0; ///< Into the points.
  Id end = 0;
  Id polygon = 0;
  bool is_hole = false;
};

struct PlacedPolygon {
  Id shape = 0;
  ExactPoint shift; ///< How far wrapping has moved it from where the user placed it.
  Filling filling = Filling::strict;
};

struct PlacedShape {
  std::string name;
  Role role = Role::solid;
  bool bounded = true; ///< Half planes and level sets are not: they do not wrap, and may be empty.
  bool splits_corner = false; ///< It is none of the user's shapes.
};

/// All shapes as rings in grid coordinates, with their copies in a periodic box.
struct Outlines {
  std::deque<ExactPoint> points;
  std::vector<PlacedRing> rings;
  std::deque<PlacedPolygon> polygons;
  std::vector<PlacedShape> shapes;
  bool has_webs = false;
};

Outlines place_outlines(const ExactGrid& exact_grid, const std::vector<Shape>& shapes, int degree);

/// An error whose message starts with the shape's name.
ShapeError shape_error(std::size_t position, const std::string& name, const std::string& cause);

} // namespace kerf::detail
