#pragma once

#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

namespace kerf {

/// A face, by its cell and its place among that cell's.
struct FaceAt {
  CellId cell;
  std::size_t side = 0;
  friend auto operator<=>(const FaceAt&, const FaceAt&) = default;
};

/// Follows the boundary from face to face, with the domain on the left.
class BoundaryWalk {
public:
  explicit BoundaryWalk(const Mesh& mesh, std::function<bool(CellId, CellId)> differ = {})
      : mesh_(mesh), data_(mesh.data()), differ_(std::move(differ)) {}

  /// Whether the walk takes the face between two cells for boundary.
  [[nodiscard]] bool parts(CellId inner, CellId outer) const {
    return differ_ && differ_(inner, outer);
  }

  [[nodiscard]] Face face(FaceAt at) const {
    Face towards;
    towards.outer = at.cell;
    towards.twin_side = at.side;
    return mesh_.twin(towards);
  }

  /// Where the mesh stores a piece's face.
  [[nodiscard]] std::optional<std::size_t> stored(FaceAt at) const {
    if (std::exchange(last_cell_, at.cell) != at.cell) {
      const auto slot = data_.place(at.cell).slot;
      last_first_ = slot ? data_.ring_faces[data_.cell_rings[*slot]] : data_.faces.size();
    }
    return last_first_ < data_.faces.size() ? std::optional(last_first_ + at.side) : std::nullopt;
  }

  [[nodiscard]] FaceAt next(FaceAt at) const { return round_vertex(at, true); }
  [[nodiscard]] FaceAt previous(FaceAt at) const { return round_vertex(at, false); }

private:
  [[nodiscard]] FaceAt round_vertex(FaceAt at, bool forward) const {
    at = along_ring(at, forward);
    if (const auto index = stored(at); index && data_.faces[*index].on_boundary) {
      return at;
    }
    for (Face here = face(at); here.outer && !parts(here.inner, *here.outer); here = face(at)) {
      at = along_ring({*here.outer, here.twin_side}, forward);
    }
    return at;
  }

  [[nodiscard]] FaceAt along_ring(FaceAt at, bool forward) const {
    std::size_t place = at.side;
    std::size_t begin = 0;
    std::size_t count = detail::all_sides.size();
    if (const auto index = stored(at)) {
      const auto end = std::ranges::upper_bound(data_.ring_faces, *index);
      place = *index;
      begin = *std::prev(end);
      count = *end - begin;
    }
    const std::size_t moved = begin + (place - begin + (forward ? 1 : count - 1)) % count;
    return {at.cell, at.side + moved - place};
  }

  const Mesh& mesh_;
  const MeshData& data_;
  std::function<bool(CellId, CellId)> differ_;
  mutable CellId last_cell_{mesh_.cell_count()}; ///< A curve has hundreds of faces in one.
  mutable std::size_t last_first_ = 0;
};

/// A point of the boundary.
struct BoundaryPlace {
  FaceAt face;
  double share = 0; ///< Of the way along the face: 0, 1, or more than a hair away from both.
};

/// Nothing for a mesh with no boundary.
std::optional<BoundaryPlace> nearest_on_boundary(const Mesh& mesh, Point point);

} // namespace kerf
