#pragma once

#include "linework.hpp"

#include <span>

namespace kerf::detail {

/// A segment that an edge is part of.
struct EdgeSource {
  Id segment = 0;
  bool reversed = false; ///< It runs against the edge's even halfedge.
};

/// The vertices, edges and faces into which segments divide the plane, as flat arrays.
///
/// Edge e has the halfedges 2e, which runs right or straight up, and 2e + 1. A halfedge has its
/// face on the left. Face 0 is the unbounded one.
struct Subdivision {
  struct Halfedge {
    Id origin = 0;
    Id next = 0;
    Id face = 0;
  };

  std::deque<ExactPoint> vertices; ///< Some may be unused.
  std::vector<Halfedge> halfedges;
  Id face_count = 0;
  std::vector<Id> edge_sources{0}; ///< Offsets into `all_sources`.
  std::vector<EdgeSource> all_sources;

  static Id twin(Id halfedge) { return halfedge ^ 1U; }
  [[nodiscard]] Id face(Id halfedge) const { return halfedges[halfedge].face; }
  [[nodiscard]] const ExactPoint& from(Id halfedge) const {
    return vertices[halfedges[halfedge].origin];
  }
  [[nodiscard]] const ExactPoint& to(Id halfedge) const { return from(twin(halfedge)); }
  /// The next halfedge clockwise out of the same vertex.
  [[nodiscard]] Id turn(Id halfedge) const { return halfedges[twin(halfedge)].next; }
  /// Sorted by segment, so those of shapes come first.
  [[nodiscard]] std::span<const EdgeSource> sources(Id halfedge) const {
    const Id edge = halfedge / 2;
    return {all_sources.data() + edge_sources[edge], all_sources.data() + edge_sources[edge + 1]};
  }
};

/// There must be a segment. They may cross and overlap, but none may be a point.
Subdivision arrange(std::deque<ExactPoint> points, std::span<const Segment> segments);

} // namespace kerf::detail
