#pragma once

#include "cover.hpp"

namespace kerf::detail {

/// The halfedges that make one straight edge of a patch.
struct Stretch {
  Id first = 0;
  Id last = 0;
};

using Loop = std::vector<Stretch>;

/// The kept faces of one touched cell that hang together along edges.
struct Patch {
  GridIndex cell;
  Id interface_set = 0;
  std::vector<Loop> loops{};
};

/// The subdivision seen as patches: their outlines, and what lies beyond each of their edges.
class Patchwork {
public:
  /// `boundary_of` gives each shape's place among the boundary names.
  Patchwork(const Grid& grid, const Linework& linework, const Subdivision& subdivision,
            const Cover& cover, std::vector<std::size_t> boundary_of);

  /// The numbers of the patches are their positions here.
  [[nodiscard]] std::vector<Patch> trace() const;

  /// A piece is given by its patch's number.
  [[nodiscard]] Beyond beyond(Id halfedge) const;
  /// The twin, or on a periodic seam the halfedge on the far side of the box.
  [[nodiscard]] Id opposite(Id halfedge) const { return opposite_[halfedge]; }
  /// Null for an edge that is not on a side of a touched cell.
  [[nodiscard]] const GridEdge* grid_edge(Id halfedge) const;
  /// The interface set of the cell next to a touched one, given that it is not touched itself.
  /// Empty if that cell is removed.
  [[nodiscard]] std::optional<Id> next_cell_set(GridIndex touched, Side side) const;

private:
  void pair_seams();
  [[nodiscard]] std::vector<Id> locate_faces() const;
  void gather_patches();
  [[nodiscard]] bool is_on_outline(Id halfedge) const;
  [[nodiscard]] Id next_on_outline(Id halfedge) const;
  [[nodiscard]] bool continues(Id halfedge, Id next) const;
  [[nodiscard]] Loop trace_loop(Id start, std::vector<bool>& traced) const;

  const Grid& grid_;
  const Linework& linework_;
  const Subdivision& subdivision_;
  const Cover& cover_;
  std::vector<std::size_t> boundary_of_;
  std::vector<Id> grid_halfedges_; ///< For each segment of the grid, the halfedge along it.
  std::vector<Id> opposite_;
  std::vector<Id> patch_of_;    ///< For each face.
  std::vector<Patch> untraced_; ///< The patches without their loops.
};

} // namespace kerf::detail
