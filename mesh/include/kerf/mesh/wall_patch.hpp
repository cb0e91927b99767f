#pragma once

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// A stretch of a wall or of a side of the box, which becomes a boundary of its own.
struct WallPatch {
  std::string name;
  /// It runs through the boundary's nearest points to these, from each to the next by the shorter
  /// way. Two or more.
  std::vector<Point> points;
};

/// An input error that one patch of a list caused.
class PatchError : public InputError {
public:
  PatchError(std::size_t position, const std::string& message)
      : InputError(message), position_(position) {}
  [[nodiscard]] std::size_t position() const { return position_; }

private:
  std::size_t position_;
};

/// The same cells, with their faces split at the patches' ends. Throws PatchError.
Mesh with_patches(const Mesh& mesh, std::span<const WallPatch> patches);

/// If corners are split, so are the cells at the patches' ends, where the field is singular too.
Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners,
               SmallBodies small_bodies, std::span<const WallPatch> patches);

} // namespace kerf
