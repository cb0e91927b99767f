#include <kerf/mesh/bends.hpp>

#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace kerf {
namespace {

/// A face, by its cell and its place among that cell's.
struct FaceAt {
  CellId cell;
  std::size_t side = 0;
};

/// Follows the boundary from face to face, with the domain on the left.
class BoundaryWalk {
public:
  BoundaryWalk(const Mesh& mesh, const std::function<bool(CellId, CellId)>& differ)
      : mesh_(mesh), data_(mesh.data()), differ_(differ) {}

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
  const std::function<bool(CellId, CellId)>& differ_;
  mutable CellId last_cell_{mesh_.cell_count()}; ///< A curve has hundreds of faces in one.
  mutable std::size_t last_first_ = 0;
};

/// Bends in a row, with the distance to each in cells.
struct Chain {
  std::vector<Bend>& bends; ///< Its own are the last ones.
  std::vector<double> distances;
  double length = 0;
  bool closed = false;

  void add(const Face& in, const Face& out, std::size_t side, Vector spacing) {
    constexpr double straight = 1e-12;
    const double turn =
        std::atan2(cross(out.normal(), in.normal()), dot(in.normal(), out.normal()));
    if (std::abs(turn) > straight || in.boundary != out.boundary) {
      bends.push_back({out.from.rounded, out.inner, side, in.boundary.value_or(BoundaryId()),
                       out.boundary.value_or(BoundaryId()), turn, 0, 0, in.outer, out.outer});
      distances.push_back(length);
    }
    length += std::sqrt(std::pow(out.scaled_normal.y / spacing.x, 2) +
                        std::pow(out.scaled_normal.x / spacing.y, 2));
  }

  void sum_turns(double reach, double Bend::* sum) {
    std::vector<double> before{0};
    const std::span own = std::span(bends).last(distances.size());
    for (const Bend& bend : own) {
      before.push_back(before.back() + std::max(bend.turn, 0.0));
    }
    // Each end of the window moves on through the bends, and back to the first in a new lap.
    const auto up_to = [&](double distance, std::size_t& passed) {
      const double laps = closed ? std::floor(distance / length) : 0;
      const double within = distance - laps * length;
      passed = passed > 0 && distances[passed - 1] > within ? 0 : passed;
      while (passed < distances.size() && distances[passed] <= within) {
        ++passed;
      }
      return laps * before.back() + before[passed];
    };
    std::size_t ahead = 0;
    std::size_t behind = 0;
    for (std::size_t k = 0; k < own.size(); ++k) {
      own[k].*sum = 2 * reach >= length && closed
                        ? before.back()
                        : up_to(distances[k] + reach, ahead) - up_to(distances[k] - reach, behind);
    }
  }
};

std::vector<Bend> walk_bends(const Mesh& mesh, const std::function<bool(CellId, CellId)>& differ) {
  const MeshData& data = mesh.data();
  const BoundaryWalk walk(mesh, differ);
  std::vector<bool> seen(data.faces.size());
  std::vector<Bend> all;
  all.reserve(data.faces.size());
  // A chain that is not closed runs from a whole cell's face on the box to another.
  for (const bool closed : {false, true}) {
    for (std::size_t slot = 0; slot < data.pieces.size(); ++slot) {
      const auto faces = data.faces_in(slot);
      for (std::size_t side = 0; side < faces.size(); ++side) {
        FaceAt at{data.piece_cells[slot], side};
        if (!(faces[side].on_boundary || walk.parts(at.cell, CellId(faces[side].beyond))) ||
            seen[*walk.stored(at)] || (!closed && walk.stored(walk.previous(at)))) {
          continue;
        }
        Chain chain{.bends = all, .distances = {}, .closed = closed};
        for (Face in = walk.face(walk.previous(at));; at = walk.next(at)) {
          const auto stored = walk.stored(at);
          if (stored && seen[*stored]) {
            break;
          }
          const Face out = walk.face(at);
          chain.add(std::exchange(in, out), out, at.side, mesh.spacing());
          if (!stored) {
            break;
          }
          seen[*stored] = true;
        }
        chain.sum_turns(1.0 / 16, &Bend::sharp_turning);
        chain.sum_turns(0.5, &Bend::wide_turning);
      }
    }
  }
  return all;
}

} // namespace

// Where two shapes meet, their walls may differ in kind, which makes a corner of a straight line
// too.
bool Bend::deserves_node() const {
  const bool junction = !across_before && !across_after && before != after &&
                        turn > -sharp_corner &&
                        std::min(before, after).value() >= detail::box_names.size();
  return junction || (turn > 0 && sharp_turning >= sharp_corner);
}

std::vector<Bend> find_bends(const Mesh& mesh) { return walk_bends(mesh, {}); }

std::vector<Bend> find_interface_bends(const Mesh& mesh,
                                       const std::function<bool(CellId, CellId)>& differ) {
  std::vector<Bend> bends = walk_bends(mesh, differ);
  std::erase_if(bends, [](const Bend& bend) { return !bend.across_before && !bend.across_after; });
  return bends;
}

} // namespace kerf
