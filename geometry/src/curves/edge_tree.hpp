#pragma once

#include "planar.hpp"

#include <kerf/geometry/shape.hpp>

#include <array>
#include <map>
#include <numeric>

namespace kerf {

struct LoopEdge {
  Point from;
  Point to;
  std::size_t loop = 0;
  std::size_t position = 0; ///< Of `from` in the loop.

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

  /// The share of this edge at which it meets the other's line.
  [[nodiscard]] double share_at(const LoopEdge& other) const {
    const Vector along = other.to - other.from;
    const double share = cross(along, other.from - from) / cross(along, to - from);
    return std::isnan(share) ? 0.5 : std::clamp(share, 0.0, 1.0);
  }

  [[nodiscard]] Point at(double share) const { return from + share * (to - from); }
  [[nodiscard]] double distance(Point point) const { return distance_to_segment(point, from, to); }
};

/// A binary tree of boxes over edges. The node of a range is stored at the range's middle.
class LoopEdgeTree {
public:
  explicit LoopEdgeTree(std::span<const Ring> loops) {
    for (std::size_t loop = 0; loop < loops.size(); ++loop) {
      const Ring& ring = loops[loop];
      for (std::size_t k = 0; k < ring.size(); ++k) {
        edges_.push_back({ring[k], ring[(k + 1) % ring.size()], loop, k});
      }
    }
    build();
  }

  /// Each point is an edge of no length.
  explicit LoopEdgeTree(std::span<const Point> points) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      edges_.push_back({points[k], points[k], 0, k});
    }
    build();
  }

  /// How often each loop winds round a point, anticlockwise. Those that do not are left out.
  [[nodiscard]] std::map<std::size_t, int> windings(Point point) const {
    std::map<std::size_t, int> turns;
    search({point, {empty_box.lower.x, point.y}}, [&](const LoopEdge& edge) {
      if (edge.is_right_of(point)) {
        turns[edge.loop] += edge.to.y > edge.from.y ? 1 : -1;
      }
    });
    std::erase_if(turns, [](const auto& entry) { return entry.second == 0; });
    return turns;
  }

  [[nodiscard]] bool passes_near(Point point, double margin) const {
    bool near = false;
    search(LoopEdge{point, point}.box(margin),
           [&](const LoopEdge& edge) { near = near || edge.distance(point) <= margin; });
    return near;
  }

  /// Whether a point is inside any loop, or within `margin` of one.
  [[nodiscard]] bool covers(Point point, double margin) const {
    return passes_near(point, margin) || !windings(point).empty();
  }

  /// Visits at least the edges that meet the box.
  template <class Visit> void search(const Box& box, const Visit& visit) const {
    if (!edges_.empty()) {
      search(0, edges_.size(), box, visit);
    }
  }

private:
  static constexpr std::size_t leaf_size = 4;

  void build() {
    boxes_.resize(edges_.size());
    if (!edges_.empty()) {
      build(0, edges_.size());
    }
  }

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
    if (!boxes_meet(boxes_[middle], box)) {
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

} // namespace kerf
