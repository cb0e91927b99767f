#include "curved_triangles.hpp"

#include <kerf/geometry/detail/cut.hpp>

#include <algorithm>
#include <numeric>

namespace kerf {
namespace {

/// A ring with no more corners is cheap enough as it is.
constexpr std::size_t few_corners = 8;
constexpr double chord_tolerance_over_width = 1e-3;

double squared_distance_to_chord(Point point, Point from, Point to) {
  const Vector chord = to - from;
  const double share =
      from == to ? 0 : std::clamp(dot(point - from, chord) / dot(chord, chord), 0.0, 1.0);
  const Vector away = (point - from) - share * chord;
  return dot(away, away);
}

/// Douglas and Peucker's: the positions of the points to keep, both ends included.
std::vector<std::size_t> chord_ends(std::span<const Point> path, double tolerance) {
  std::vector<std::size_t> kept{0};
  std::vector<std::size_t> ahead{path.size() - 1};
  while (!ahead.empty()) {
    std::size_t farthest = ahead.back();
    double largest = tolerance * tolerance;
    for (std::size_t k = kept.back() + 1; k < ahead.back(); ++k) {
      const double distance =
          squared_distance_to_chord(path[k], path[kept.back()], path[ahead.back()]);
      if (distance > largest) {
        largest = distance;
        farthest = k;
      }
    }
    if (farthest == ahead.back()) {
      kept.push_back(farthest);
      ahead.pop_back();
    } else {
      ahead.push_back(farthest);
    }
  }
  return kept;
}

double length_round(const Ring& ring) {
  double length = 0;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    length += norm(ring[k] - (k > 0 ? ring[k - 1] : ring.back()));
  }
  return length;
}

double area_covered(const std::vector<Triangle>& triangles) {
  double area = 0;
  for (const auto& [a, b, c] : triangles) {
    area += cross(b - a, c - a) / 2;
  }
  return area;
}

} // namespace

CurvedTriangles::CurvedTriangles(const Mesh& mesh, CellId cell) {
  Polygon polygon = mesh.polygon(cell);
  std::vector<Ring> rings = std::move(polygon.holes);
  rings.push_back(std::move(polygon.outer));
  double perimeter = 0;
  for (const Ring& ring : rings) {
    perimeter += length_round(ring);
  }
  const double tolerance = chord_tolerance_over_width * 4 * mesh.area(cell) / perimeter;
  std::vector<detail::PreciseRing> coarse;
  coarse.reserve(rings.size());
  for (Ring& ring : rings) {
    coarse.push_back(coarsen(std::move(ring), tolerance));
  }
  if (!paths_.empty()) {
    triangles_ = detail::triangulate(coarse);
  }
  // Rounded corners can ruin a sliver, and chords that coincide turn a part inside out.
  if (triangles_.empty() ||
      std::abs(area_covered(triangles_) - mesh.area(cell)) > tolerance * perimeter) {
    paths_.clear();
    triangles_ = mesh.triangles(cell);
  }
}

std::vector<PrecisePoint> CurvedTriangles::coarsen(Ring ring, double tolerance) {
  const bool is_fine = ring.size() > few_corners;
  ring.push_back(ring.front());
  std::vector<std::size_t> ends = chord_ends(ring, tolerance);
  if (!is_fine || ends.size() <= 3) { // the latter would leave the ring no area
    ends.resize(ring.size());
    std::iota(ends.begin(), ends.end(), 0);
  }
  std::vector<PrecisePoint> corners;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const auto path = std::span(ring).subspan(ends[k - 1], ends[k] - ends[k - 1] + 1);
    corners.push_back({path.front(), {}});
    if (path.size() > 2) {
      paths_[{path.front().x, path.front().y, path.back().x, path.back().y}].assign(path.begin(),
                                                                                    path.end());
    }
  }
  return corners;
}

Point CurvedTriangles::on_side(Point from, Point to, double share) const {
  const Vector chord = to - from;
  if (const auto found = paths_.find({from.x, from.y, to.x, to.y}); found != paths_.end()) {
    const std::vector<Point>& path = found->second;
    const auto beyond = [&](Point point) { return dot(point - from - share * chord, chord); };
    for (std::size_t k = 1; k < path.size(); ++k) {
      const double before = beyond(path[k - 1]);
      if (const double after = beyond(path[k]); before < 0 && after >= 0) {
        return path[k - 1] + before / (before - after) * (path[k] - path[k - 1]);
      }
    }
  }
  return from + share * chord;
}

} // namespace kerf
