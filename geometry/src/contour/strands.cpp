#include "strands.hpp"

#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"
#include "../read/words.hpp"

#include <map>
#include <set>

namespace kerf {
namespace {

/// Corners and thin parts split squares; smooth stretches do not.
constexpr std::size_t spare_square_splits = 300'000;

/// The zero set as heights over a chord, if it stays in a narrow strip round the chord.
class ChordFit {
public:
  ChordFit(const LevelLattice& lattice, Point from, Point to, double tolerance)
      : lattice_(lattice), from_(from), along_(to - from),
        inward_(1 / norm(along_) * turned_left(along_)),
        half_width_(std::max(norm(along_) / 16, lattice.step() / 4)),
        // Between three probes, a corner strays up to 4/3 as far as it does at them.
        slack_(std::min(0.7 * tolerance, half_width_)) {}

  [[nodiscard]] bool explains(const LatticeSquare& square) const {
    for (std::size_t k = 0; k < 9; ++k) {
      const double height = dot(lattice_.point(square.node(k)) - from_, inward_);
      if (std::abs(height) > half_width_ && lattice_.inside(square.node(k)) != (height > 0)) {
        return false;
      }
    }
    return follows(from_, from_ + along_, half_width_);
  }

  /// Appends the vertices between two points of the zero set. False if it leaves the strip.
  bool refine(Point from, Point to, std::vector<Point>& points) const {
    if (follows(from, to, slack_)) {
      return true;
    }
    if (dot(to - from, along_) <= lattice_.step() * norm(along_)) {
      return false; // it runs square to the chord
    }
    const Point between = from + 0.5 * (to - from);
    const Point foot = between - dot(between - from_, inward_) * inward_;
    const auto middle =
        lattice_.zero_between(foot + half_width_ * inward_, foot - half_width_ * inward_);
    if (!middle || !box_holds(lattice_.box(), *middle) || !refine(from, *middle, points)) {
      return false;
    }
    points.push_back(*middle);
    return refine(*middle, to, points);
  }

private:
  /// Only signs are asked for, so the function need not be smooth or even continuous.
  [[nodiscard]] bool follows(Point from, Point to, double distance) const {
    for (const double share : {0.5, 0.25, 0.75}) {
      for (const double height : {distance, -distance}) {
        const Point probe = from + share * (to - from) + height * inward_;
        if (box_holds(lattice_.box(), probe) && (lattice_.value(probe) < 0) != (height > 0)) {
          return false;
        }
      }
    }
    return true;
  }

  const LevelLattice& lattice_;
  Point from_;
  Vector along_;
  Vector inward_;
  double half_width_;
  double slack_;
};

/// A stretch of a square's outline that leads from the inside to the outside or back.
struct SignChange {
  LatticeNode inner;
  LatticeNode outer;
  bool leaves = false; ///< Anticlockwise round the square.
};

/// Splits squares until each holds at most one nearly straight strand. A square's outline includes
/// the corners of its smaller neighbours, so both sides of an edge see the same crossings.
class StrandTracer {
public:
  StrandTracer(const LevelLattice& lattice, double tolerance)
      : lattice_(lattice), tolerance_(tolerance), waiting_(lattice.candidate_tiles()),
        max_splits_(spare_square_splits + waiting_.size()) {}

  std::vector<Strand> trace() {
    while (!waiting_.empty()) {
      const LatticeSquare square = waiting_.back();
      waiting_.pop_back();
      if (!split_.contains(square)) {
        resolve(square);
      }
    }
    std::vector<Strand> strands;
    strands.reserve(strands_.size());
    for (auto& entry : strands_) {
      strands.push_back(std::move(entry.second));
    }
    return strands;
  }

private:
  static LatticeNode halfway(LatticeNode a, LatticeNode b) {
    return {(a.i + b.i) / 2, (a.j + b.j) / 2};
  }

  /// The square to the right of the side from → to.
  static LatticeSquare beyond(LatticeNode from, LatticeNode to) {
    const LatticeNode across{from.i + (to.j - from.j), from.j - (to.i - from.i)};
    return {{std::min(across.i, to.i), std::min(across.j, to.j)}, std::abs(across.i - to.i)};
  }

  static std::array<LatticeNode, 5> outline(const LatticeSquare& square) {
    return {square.node(0), square.node(2), square.node(8), square.node(6), square.node(0)};
  }

  void walk_side(LatticeNode from, LatticeNode to, bool& inside,
                 std::vector<SignChange>& changes) const {
    if (split_.contains(beyond(from, to))) {
      walk_side(from, halfway(from, to), inside, changes);
      walk_side(halfway(from, to), to, inside, changes);
    } else if (lattice_.inside(to) != inside) {
      changes.push_back({inside ? from : to, inside ? to : from, inside});
      inside = !inside;
    }
  }

  /// Halving finds the same step from both sides, however each has divided the edge.
  [[nodiscard]] std::pair<LatticeStep, Point> crossing(const SignChange& change) const {
    LatticeNode inner = change.inner;
    LatticeNode outer = change.outer;
    while (std::abs(inner.i - outer.i) + std::abs(inner.j - outer.j) > 1) {
      const LatticeNode middle = halfway(inner, outer);
      (lattice_.inside(middle) ? inner : outer) = middle;
    }
    const Point start = lattice_.point(inner);
    return {{std::min(inner, outer), inner.i == outer.i},
            lattice_.zero_between(start, lattice_.point(outer)).value_or(start)};
  }

  [[nodiscard]] Strand chord(const SignChange& leaving, const SignChange& entering) const {
    const auto [first, from] = crossing(leaving);
    const auto [last, to] = crossing(entering);
    return {first, last, {from, to}};
  }

  bool fit(const LatticeSquare& square, Strand& strand) const {
    const Point from = strand.points.front();
    const Point to = strand.points.back();
    if (from == to) {
      return false;
    }
    const ChordFit heights(lattice_, from, to, tolerance_);
    strand.points.pop_back();
    const bool fits = heights.explains(square) && heights.refine(from, to, strand.points);
    strand.points.push_back(to);
    return fits;
  }

  void resolve(const LatticeSquare& square) {
    strands_.erase(square);
    std::vector<SignChange> changes;
    const auto corners = outline(square);
    bool inside = lattice_.inside(square.corner);
    for (std::size_t side = 0; side < 4; ++side) {
      walk_side(corners[side], corners[side + 1], inside, changes);
    }
    if (changes.empty()) {
      if (const auto node = lattice_.find_other_sign(square)) {
        split_down_to(square, *node);
      }
      return;
    }
    if (changes.size() > 2 && square.size > 1) {
      split(square);
      return;
    }
    for (std::size_t k = changes.front().leaves ? 0 : 1; k < changes.size(); k += 2) {
      Strand strand = chord(changes[k], changes[(k + 1) % changes.size()]);
      if (square.size > 1 && !fit(square, strand)) {
        split(square);
        return;
      }
      vertices_ += strand.points.size() - 1;
      check_vertex_estimate(static_cast<double>(vertices_));
      strands_.emplace(square, std::move(strand));
    }
  }

  void split_down_to(LatticeSquare square, LatticeNode node) {
    while (node.i % square.size != 0 || node.j % square.size != 0) {
      split(square);
      square = quarter_at(square, node);
    }
  }

  static LatticeSquare quarter_at(const LatticeSquare& square, LatticeNode node) {
    const LatticeNode center = square.node(4);
    return square.quarters()[(node.i >= center.i ? 1U : 0U) + (node.j >= center.j ? 2U : 0U)];
  }

  void split(const LatticeSquare& square) {
    if (split_.size() >= max_splits_) {
      throw InputError(fmt::format("the level set has too much detail to follow near {}; give a "
                                   "part that is this thin as a polygon",
                                   point_text(lattice_.point(square.corner))));
    }
    split_.insert(square);
    strands_.erase(square);
    std::ranges::copy(square.quarters(), std::back_inserter(waiting_));
    const auto corners = outline(square);
    for (std::size_t side = 0; side < 4; ++side) {
      const LatticeNode from = corners[side];
      const LatticeNode to = corners[side + 1];
      const bool middle = lattice_.inside(halfway(from, to));
      if (lattice_.inside(from) != middle && lattice_.inside(to) != middle) {
        revisit(beyond(from, to).corner, square.size);
      }
    }
  }

  /// Queues the leaf of at least this size at a node, which has gained two crossings.
  void revisit(LatticeNode node, std::int64_t size) {
    if (node.i < 0 || node.j < 0 || node.i >= lattice_.extent().i ||
        node.j >= lattice_.extent().j) {
      return;
    }
    const std::int64_t tile = lattice_.tile_size();
    LatticeSquare leaf{{node.i - node.i % tile, node.j - node.j % tile}, tile};
    while (leaf.size > size && split_.contains(leaf)) {
      leaf = quarter_at(leaf, node);
    }
    waiting_.push_back(leaf);
  }

  const LevelLattice& lattice_;
  double tolerance_;
  std::vector<LatticeSquare> waiting_;
  std::size_t max_splits_;
  std::set<LatticeSquare> split_;
  std::multimap<LatticeSquare, Strand> strands_;
  std::size_t vertices_ = 0;
};

} // namespace

std::vector<Strand> trace_strands(const LevelLattice& lattice, double tolerance) {
  return StrandTracer(lattice, tolerance).trace();
}

} // namespace kerf
