#pragma once

#include <kerf/mesh/mesh.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace kerf {

/// A point at which the boundary turns or changes its name. Angles are in radians.
struct Bend {
  Point point;
  CellId cell;          ///< That of the face which starts here,
  std::size_t side = 0; ///< and where `Mesh::faces` lists it.
  BoundaryId before, after;
  double turn = 0; ///< The domain's angle less π: positive at a re-entrant corner.
  /// The sums of the positive turns along the boundary within a sixteenth of a cell, and within
  /// half of one. They tell what the grid makes of a corner that is rounded.
  double sharp_turning = 0;
  double wide_turning = 0;
  /// Where an interface takes the place of `before` or `after`: a cell on its far side.
  std::optional<CellId> across_before{}, across_after{};

  /// Whether `Corners::split` may split the cells here.
  [[nodiscard]] bool deserves_node() const;
};

/// The turning from which a corner gets a node of the mesh, with `Corners::split`.
inline constexpr double sharp_corner = 1;

/// All but the box's own corners, in time proportional to the pieces' faces.
std::vector<Bend> find_bends(const Mesh& mesh);
/// Those where an interface between pieces turns or ends, once for each side. An interface lies
/// between any two cells that `differ`.
std::vector<Bend> find_interface_bends(const Mesh& mesh,
                                       const std::function<bool(CellId, CellId)>& differ);

} // namespace kerf
