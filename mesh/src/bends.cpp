#include <kerf/mesh/bends.hpp>

#include "boundary_walk.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace kerf {
namespace {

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
