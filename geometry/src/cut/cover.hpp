#pragma once

#include "arrangement.hpp"

namespace kerf::detail {

/// Which shapes lie over each face of the subdivision.
struct Cover {
  struct Shapes {
    Id first_solid = no_id;
    Id first_fluid = no_id;
    Id interface_set = 0;
  };

  std::vector<Shapes> faces;
  std::vector<bool> on_interface; ///< For each edge.
  /// The distinct sets of the user's interfaces that lie over a face, each in order.
  std::vector<std::vector<std::size_t>> interface_sets;
  bool has_fluids = false;

  [[nodiscard]] bool is_kept(Id face) const {
    return faces[face].first_solid == no_id && (!has_fluids || faces[face].first_fluid != no_id);
  }
  /// The shape that makes the wall between two faces.
  [[nodiscard]] Id wall_shape(Id kept, Id removed) const {
    return faces[removed].first_solid != no_id ? faces[removed].first_solid
                                               : faces[kept].first_fluid;
  }
};

/// Throws ShapeError for a ring that crosses itself, a stray hole or a shape with no area.
Cover find_cover(const ExactGrid& exact_grid, const Outlines& outlines, const Linework& linework,
                 const Subdivision& subdivision);

} // namespace kerf::detail
