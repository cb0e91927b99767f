#pragma once

#include "viewport.hpp"

#include <kerf/mesh/mesh.hpp>

#include <set>

namespace kerf {

/// The geometry as a mesh has it.
class Silhouette {
public:
  using Differ = std::function<bool(CellId, CellId)>;

  explicit Silhouette(const Mesh& mesh);
  /// Shows only the interfaces between regions whose cells differ.
  Silhouette(const Mesh& mesh, const Differ& differ);

  [[nodiscard]] bool has_walls() const { return has_walls_; }
  [[nodiscard]] bool has_interfaces() const { return !interfaces_.empty(); }

  /// Fills the view with solid, has `draw_cells` draw where the mesh is, and draws the walls and
  /// interfaces over that. `draw_marks` draws over the solid too, but under the walls.
  void draw(Canvas& canvas, const Viewport& view, Rgb solid,
            const std::function<void()>& draw_cells,
            const std::function<void()>& draw_marks = {}) const;

  static constexpr Rgb interface_color{0x7A3E9D};

private:
  void add_interfaces(const Mesh& mesh, const Differ& differ, CellId cell,
                      std::span<const Face> faces);
  void add_interfaces_on_grid_lines(const Mesh& mesh, const Differ& differ);

  Box box_;
  std::vector<Ring> loops_;                  ///< Of walls and the box, with the mesh to their left.
  std::vector<Ring> interfaces_;             ///< Each goes there and back.
  std::set<std::pair<int, int>> at_corners_; ///< Grid cells that may be split for a corner alone.
  bool has_walls_ = false;
};

} // namespace kerf
