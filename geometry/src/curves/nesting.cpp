#include "nesting.hpp"

#include "../read/words.hpp"
#include "planar.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <numeric>
#include <set>

namespace kerf {
namespace {

constexpr std::size_t max_nested_loops = 200'000;

struct LoopEdge {
  Point from;
  Point to;
  std::size_t loop;

  [[nodiscard]] Box box(double margin) const {
    const Vector pad{margin, margin};
    const Box tight = box_round(std::array{from, to});
    return {tight.lower - pad, tight.upper + pad};
  }

  /// Whether the ray from `point` to the right crosses this edge.
  [[nodiscard]] bool is_right_of(Point point) const {
    return (from.y > point.y) != (to.y > point.y) &&
           (cross(to - from, point - from) > 0) == (to.y > from.y);
  }

  /// Whether the other's ends lie on both sides of this edge's line, further than `margin` away.
  [[nodiscard]] bool separates(const LoopEdge& other, double margin) const {
    const double a = cross(to - from, other.from - from);
    const double b = cross(to - from, other.to - from);
    return (a > 0) != (b > 0) && std::min(std::abs(a), std::abs(b)) > margin * norm(to - from);
  }

  [[nodiscard]] bool crosses(const LoopEdge& other, double margin) const {
    return separates(other, margin) && other.separates(*this, margin);
  }

  [[nodiscard]] double distance(Point point) const { return distance_to_segment(point, from, to); }
};

/// A binary tree of boxes over edges. The node of a range is stored at the range's middle.
class LoopEdgeTree {
public:
  explicit LoopEdgeTree(std::span<const Ring> loops) {
    for (std::size_t loop = 0; loop < loops.size(); ++loop) {
      Point from = loops[loop].back();
      for (const Point to : loops[loop]) {
        edges_.push_back({from, to, loop});
        from = to;
      }
    }
    boxes_.resize(edges_.size());
    build(0, edges_.size());
  }

  /// Visits at least the edges that meet the box.
  template <class Visit> void search(const Box& box, const Visit& visit) const {
    search(0, edges_.size(), box, visit);
  }

private:
  static constexpr std::size_t leaf_size = 4;

  void build(std::size_t begin, std::size_t end) {
    const std::span<LoopEdge> range = std::span(edges_).subspan(begin, end - begin);
    const std::size_t middle = std::midpoint(begin, end);
    Box box = empty_box;
    for (const LoopEdge& edge : range) {
      grow_box(box, edge.box(0));
    }
    boxes_[middle] = box;
    if (range.size() > leaf_size) {
      const Vector axis =
          box.upper.x - box.lower.x == longer_side(box) ? Vector{1, 0} : Vector{0, 1};
      std::nth_element(range.begin(), range.begin() + std::ssize(range) / 2, range.end(),
                       [&](const LoopEdge& a, const LoopEdge& b) {
                         return dot(a.from - Point{}, axis) < dot(b.from - Point{}, axis);
                       });
      build(begin, middle);
      build(middle, end);
    }
  }

  template <class Visit>
  void search(std::size_t begin, std::size_t end, const Box& box, const Visit& visit) const {
    const std::size_t middle = std::midpoint(begin, end);
    const Box& node = boxes_[middle];
    if (node.upper.x < box.lower.x || node.lower.x > box.upper.x || node.upper.y < box.lower.y ||
        node.lower.y > box.upper.y) {
      return;
    }
    if (end - begin > leaf_size) {
      search(begin, middle, box, visit);
      search(middle, end, box, visit);
    } else {
      std::ranges::for_each(std::span(edges_).subspan(begin, end - begin), visit);
    }
  }

  std::vector<LoopEdge> edges_;
  std::vector<Box> boxes_;
};

/// Finds for each loop, from the largest to the smallest, the loops round it.
class LoopNester {
public:
  LoopNester(std::span<const Ring> loops, double margin, LoopOverlap overlap)
      : loops_(loops), tree_(loops), margin_(margin), overlap_(overlap), placed_(loops.size()),
        odd_(loops.size()) {
    for (const Ring& loop : loops) {
      areas_.push_back(std::abs(shoelace_area(loop)));
    }
  }

  std::vector<NestedLoops> nest(const WarningSink& warn) {
    std::vector<std::size_t> order(loops_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) { return std::pair(-areas_[k], k); });
    std::map<std::size_t, NestedLoops> by_outer;
    for (const std::size_t loop : order) {
      const std::optional<std::vector<std::size_t>> round = loops_round(loop);
      if (!round) {
        warn(fmt::format("the loop through {} is there twice, and is used once",
                         point_text(loops_[loop].front())));
        continue;
      }
      placed_[loop] = true;
      const auto parent = std::ranges::min_element(*round, {}, [&](auto k) { return areas_[k]; });
      if (parent != round->end() && by_outer.contains(*parent)) {
        by_outer[*parent].holes.push_back(loop);
      } else {
        by_outer[loop].outer = loop;
      }
    }
    std::vector<NestedLoops> nesting;
    nesting.reserve(by_outer.size());
    for (auto& entry : by_outer) {
      nesting.push_back(std::move(entry.second));
    }
    return nesting;
  }

private:
  enum class Relation : std::uint8_t { inside, outside, same };

  /// Nothing if the loop repeats another.
  std::optional<std::vector<std::size_t>> loops_round(std::size_t loop) {
    std::vector<std::size_t> round = loops_round(loops_[loop].front());
    for (const std::size_t other : touching(loop)) {
      const Relation found = relation(loop, other);
      if (found == Relation::same) {
        return std::nullopt;
      }
      std::erase(round, other);
      if (found == Relation::inside) {
        round.push_back(other);
      }
    }
    return round;
  }

  std::vector<std::size_t> loops_round(Point point) {
    std::vector<std::size_t> met;
    tree_.search({point, {empty_box.lower.x, point.y}}, [&](const LoopEdge& edge) {
      if (placed_[edge.loop] && edge.is_right_of(point)) {
        odd_[edge.loop].flip();
        met.push_back(edge.loop);
      }
    });
    std::vector<std::size_t> round;
    for (const std::size_t loop : met) {
      if (odd_[loop]) {
        odd_[loop] = false;
        round.push_back(loop);
      }
    }
    return round;
  }

  [[nodiscard]] std::set<std::size_t> touching(std::size_t loop) const {
    std::set<std::size_t> others;
    LoopEdge own{{}, loops_[loop].back(), loop};
    for (const Point to : loops_[loop]) {
      own = {own.to, to, loop};
      tree_.search(own.box(margin_), [&](const LoopEdge& edge) {
        if (!placed_[edge.loop]) {
          return;
        }
        if (own.crosses(edge, margin_)) {
          const Vector along = edge.to - edge.from;
          const double share = cross(along, edge.from - own.from) / cross(along, to - own.from);
          on_crossing(own.from + share * (to - own.from));
        }
        if (own.crosses(edge, 0) || std::min({own.distance(edge.from), own.distance(edge.to),
                                              edge.distance(own.from)}) <= margin_) {
          others.insert(edge.loop);
        }
      });
    }
    return others;
  }

  /// Judged by those vertices and midpoints that are clear of the other loop.
  Relation relation(std::size_t loop, std::size_t other) {
    std::optional<bool> inside;
    Point from = loops_[loop].back();
    for (const Point to : loops_[loop]) {
      for (const Point probe : {from + 0.5 * (to - from), to}) {
        if (is_near(probe, other)) {
          continue;
        }
        const bool here = std::ranges::count(loops_round(probe), other) > 0;
        if (inside.value_or(here) != here) {
          on_crossing(probe);
          return Relation::outside;
        }
        inside = here;
      }
      from = to;
    }
    if (inside) {
      return *inside ? Relation::inside : Relation::outside;
    }
    if (areas_[other] - areas_[loop] > 4 * margin_ * longer_side(box_round(loops_[other]))) {
      on_crossing(from); // too small to tell on which side of the other it is
      return Relation::outside;
    }
    return Relation::same;
  }

  [[nodiscard]] bool is_near(Point point, std::size_t loop) const {
    bool near = false;
    tree_.search(LoopEdge{point, point, loop}.box(margin_), [&](const LoopEdge& edge) {
      near = near || (edge.loop == loop && edge.distance(point) <= margin_);
    });
    return near;
  }

  void on_crossing(Point place) const {
    if (overlap_ == LoopOverlap::refuse) {
      throw InputError(fmt::format("two loops cross near {}, so it is unclear what is inside; trim "
                                   "them, or give each a file of its own",
                                   point_text(place)));
    }
  }

  std::span<const Ring> loops_;
  LoopEdgeTree tree_;
  double margin_;
  LoopOverlap overlap_;
  std::vector<double> areas_;
  std::vector<bool> placed_;
  std::vector<bool> odd_; ///< Scratch for a ray; all false between rays.
};

} // namespace

std::vector<NestedLoops> nest_loops(std::span<const Ring> loops, double margin, LoopOverlap overlap,
                                    const WarningSink& warn) {
  if (loops.size() > max_nested_loops) {
    throw InputError(
        fmt::format("there are {} loops and the limit is {}", loops.size(), max_nested_loops));
  }
  if (loops.size() < 2) {
    return std::vector<NestedLoops>(loops.size());
  }
  return LoopNester(loops, margin, overlap).nest(warn);
}

Region assemble_region(std::vector<Ring> loops, std::span<const NestedLoops> nesting) {
  Region region;
  for (const NestedLoops& nested : nesting) {
    Polygon& polygon = region.polygons.emplace_back();
    polygon.outer = std::move(loops[nested.outer]);
    for (const std::size_t hole : nested.holes) {
      polygon.holes.push_back(std::move(loops[hole]));
    }
  }
  return region;
}

Region even_odd_region(std::vector<Ring> loops, LoopOverlap overlap, const WarningSink& warn) {
  double margin = 0;
  for (const Ring& loop : loops) {
    margin = std::max(margin, 8 * round_off_in(box_round(loop)));
  }
  const std::vector<NestedLoops> nesting = nest_loops(loops, margin, overlap, warn);
  return assemble_region(std::move(loops), nesting);
}

} // namespace kerf
