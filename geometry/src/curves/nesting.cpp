#include "nesting.hpp"

#include "../read/words.hpp"
#include "edge_tree.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>

namespace kerf {
namespace {

constexpr std::size_t max_nested_loops = 200'000;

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
          on_crossing(loop, edge.loop, own.at(own.share_at(edge)));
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
          on_crossing(loop, other, probe);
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
      on_crossing(loop, other, from); // too small to tell on which side of the other it is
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

  void on_crossing(std::size_t loop, std::size_t other, Point point) const {
    if (overlap_ == LoopOverlap::refuse) {
      throw LoopsCross(loop, other, point);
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

LoopsCross::LoopsCross(std::size_t one, std::size_t another, Point where)
    : InputError(fmt::format("two loops cross near {}, so it is unclear what is inside",
                             point_text(where))),
      loop(one), other(another), point(where) {}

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
