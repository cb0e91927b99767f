#include "pieces.hpp"

#include "measure.hpp"

#include <algorithm>
#include <tuple>

namespace kerf::detail {
namespace {

class PieceWriter {
public:
  PieceWriter(Cut& cut, const ExactGrid& exact_grid, const Subdivision& subdivision,
              const Patchwork& patchwork)
      : cut_(cut), exact_grid_(exact_grid), subdivision_(subdivision), patchwork_(patchwork),
        patches_(patchwork.trace()), corners_(subdivision.vertices.size()),
        piece_of_(patches_.size(), no_id), side_ending_with_(subdivision.halfedges.size()) {}

  std::vector<WholeCells> write(std::vector<Id>& edge_starts) && {
    std::vector<WholeCells> whole;
    std::vector<std::pair<Piece, Id>> pieces;
    for (Id patch = 0; patch < patches_.size(); ++patch) {
      if (is_plain(patches_[patch])) {
        whole.push_back({patches_[patch].cell, 1, patches_[patch].interface_set});
      } else {
        pieces.emplace_back(measure_and_order(patches_[patch]), patch);
      }
    }
    std::ranges::sort(pieces, {}, [](const auto& entry) {
      const Piece& piece = entry.first;
      return std::tuple(piece.cell.j, piece.cell.i, piece.centroid.y, piece.centroid.x, piece.area,
                        entry.second);
    });
    cut_.pieces.reserve(pieces.size());
    for (const auto& [piece, patch] : pieces) {
      piece_of_[patch] = id_count(cut_.pieces);
      cut_.pieces.push_back(piece);
      cut_.piece_interface_sets.push_back(patches_[patch].interface_set);
    }
    cut_.edges.reserve(edge_count_);
    for (const auto& [piece, patch] : pieces) {
      write_rings(patches_[patch], edge_starts);
    }
    std::ranges::sort(whole, comes_before, &WholeCells::first);
    return whole;
  }

private:
  /// A whole cell with four faces and no wall.
  [[nodiscard]] bool is_plain(const Patch& patch) const {
    return patch.loops.size() == 1 && patch.loops[0].size() == all_sides.size() &&
           std::ranges::all_of(patch.loops[0], [this](Stretch stretch) {
             const Beyond other = patchwork_.beyond(stretch.first);
             return patchwork_.grid_edge(stretch.first) != nullptr &&
                    (other.kind != Beyond::Kind::boundary || other.index < box_names.size());
           });
  }

  /// Where a stretch begins.
  const PrecisePoint& corner(Stretch stretch) {
    std::optional<PrecisePoint>& known = corners_[subdivision_.halfedges[stretch.first].origin];
    if (!known) {
      const auto coordinate = [&](std::size_t axis) {
        const Rational& at = subdivision_.from(stretch.first)[axis];
        return at.get_den() == 1 ? cut_.lattice.lines[axis][at.get_num().get_ui()]
                                 : precise(exact_grid_.axes[axis].coordinate(at));
      };
      known = precise_point(coordinate(0), coordinate(1));
    }
    return *known;
  }

  auto height_then_x(Stretch stretch) {
    const auto& [rounded, residual] = corner(stretch);
    return std::tuple(rounded.y, residual.y, rounded.x, residual.x);
  }

  [[nodiscard]] Moments moments_of(const Loop& loop) const {
    std::vector<const ExactPoint*> path;
    path.reserve(loop.size() + 1);
    for (const Stretch stretch : loop) {
      path.push_back(&subdivision_.from(stretch.first));
    }
    path.push_back(path.front());
    return Moments::of_path(path);
  }

  /// Puts the outer loop first, and starts each loop at its lowest corner.
  Piece measure_and_order(Patch& patch) {
    Moments moments;
    for (Loop& loop : patch.loops) {
      std::ranges::rotate(loop, std::ranges::min_element(loop, {}, [this](Stretch stretch) {
                            return height_then_x(stretch);
                          }));
      Moments part = moments_of(loop);
      if (part.is_positive()) {
        std::swap(loop, patch.loops.front());
      }
      moments += std::move(part);
    }
    std::ranges::sort(patch.loops.begin() + 1, patch.loops.end(), {},
                      [this](const Loop& loop) { return height_then_x(loop.front()); });
    Id side = 0;
    for (const Loop& loop : patch.loops) {
      for (const Stretch stretch : loop) {
        side_ending_with_[stretch.last] = side++;
      }
    }
    edge_count_ += side;
    return moments.piece(patch.cell, exact_grid_);
  }

  PieceEdge edge_of(Stretch stretch) {
    const auto [normal, length] =
        measure_edge(subdivision_.from(stretch.first), subdivision_.to(stretch.last), exact_grid_);
    PieceEdge edge{corner(stretch), normal, length, patchwork_.beyond(stretch.first)};
    if (edge.beyond.kind == Beyond::Kind::piece && piece_of_[edge.beyond.index] != no_id) {
      edge.beyond.index = piece_of_[edge.beyond.index];
      edge.twin_side = side_ending_with_[patchwork_.opposite(stretch.first)];
    } else if (edge.beyond.kind != Beyond::Kind::boundary) {
      edge.beyond = {Beyond::Kind::whole_cell};
      edge.twin_side = position(side_facing(-normal));
    }
    return edge;
  }

  void write_rings(const Patch& patch, std::vector<Id>& edge_starts) {
    for (const Loop& loop : patch.loops) {
      for (const Stretch stretch : loop) {
        cut_.edges.push_back(edge_of(stretch));
        edge_starts.push_back(subdivision_.halfedges[stretch.first].origin);
      }
      cut_.ring_edges.push_back(cut_.edges.size());
    }
    cut_.piece_rings.push_back(cut_.ring_edges.size() - 1);
  }

  Cut& cut_;
  const ExactGrid& exact_grid_;
  const Subdivision& subdivision_;
  const Patchwork& patchwork_;
  std::vector<Patch> patches_;
  std::vector<std::optional<PrecisePoint>> corners_; ///< For each vertex.
  std::vector<Id> piece_of_;                         ///< For each patch.
  std::vector<Id> side_ending_with_;                 ///< For each halfedge.
  std::size_t edge_count_ = 0;
};

} // namespace

std::vector<WholeCells> add_pieces(Cut& cut, const ExactGrid& exact_grid,
                                   const Subdivision& subdivision, const Patchwork& patchwork,
                                   std::vector<Id>& edge_starts) {
  return PieceWriter(cut, exact_grid, subdivision, patchwork).write(edge_starts);
}

} // namespace kerf::detail
