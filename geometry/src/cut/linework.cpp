#include "linework.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace kerf::detail {
namespace {

/// Where a point is, per axis: 2k on line k, and 2k + 1 between that and the next.
/// All that is before the box is at -1, and all behind it at 2n + 1.
using HalfIndex = std::array<int, 2>;

bool is_on_line(int half_index) { return half_index % 2 == 0; }

struct LocatedPoint {
  Id id = 0;
  HalfIndex at{};
};

/// A point of a shape inside a grid edge.
struct EdgeStop {
  GridEdge edge;
  Id point = 0;
};

class Draughtsman {
public:
  Draughtsman(const Grid& grid, Outlines& outlines)
      : grid_(grid), outlines_(outlines), points_(outlines.points) {}

  Linework draw() && {
    for (Id ring = 0; ring < outlines_.rings.size(); ++ring) {
      draw_ring(ring);
    }
    linework_.touched.push_back({0, 0});
    for (const std::size_t axis : {0U, 1U}) {
      if (grid_.periodic[axis]) {
        mirror_seam(axis);
      }
    }
    sort_touched();
    draw_grid_edges();
    return std::move(linework_);
  }

private:
  [[nodiscard]] int half_index(const Rational& coordinate, std::size_t axis) const {
    if (coordinate < 0) {
      return -1;
    }
    if (coordinate > grid_.cells[axis]) {
      return 2 * grid_.cells[axis] + 1;
    }
    return 2 * static_cast<int>(round_down(coordinate).get_si()) +
           (coordinate.get_den() == 1 ? 0 : 1);
  }

  [[nodiscard]] bool is_outside(int at, std::size_t axis) const {
    return at < 0 || at > 2 * grid_.cells[axis];
  }

  Id add_point(ExactPoint point) {
    points_.push_back(std::move(point));
    return id_count(points_) - 1;
  }

  Id corner(GridIndex index) {
    const auto [entry, is_new] =
        corners_.try_emplace(std::int64_t{index.j} * (grid_.cells[0] + 1) + index.i);
    if (is_new) {
      entry->second = add_point({index.i, index.j});
    }
    return entry->second;
  }

  /// Every cell that an outline meets holds one of its vertices or crossings.
  void note(const LocatedPoint& point) {
    const auto [x, y] = point.at;
    if (is_outside(x, 0) || is_outside(y, 1)) {
      return;
    }
    for (int j = (y - 1) / 2; j <= std::min(y / 2, grid_.cells[1] - 1); ++j) {
      for (int i = (x - 1) / 2; i <= std::min(x / 2, grid_.cells[0] - 1); ++i) {
        if (linework_.touched.empty() || linework_.touched.back() != GridIndex{i, j}) {
          linework_.touched.push_back({i, j});
        }
      }
    }
    if (is_on_line(x) != is_on_line(y)) {
      const std::size_t axis = is_on_line(x) ? 0 : 1;
      stops_.push_back({{axis, point.at[axis] / 2, point.at[1 - axis] / 2}, point.id});
    }
  }

  /// It crosses no grid line.
  void add_segment(const LocatedPoint& from, const LocatedPoint& to) {
    linework_.segments.push_back({from.id, to.id});
    std::int64_t cell = 0;
    for (const std::size_t axis : {0U, 1U}) {
      const int a = from.at[axis];
      const int b = to.at[axis];
      const int along = !is_on_line(a) ? a : !is_on_line(b) ? b : (a + b) / 2;
      if (is_on_line(along) || is_outside(along, axis)) {
        cell = Linework::no_cell;
        break;
      }
      cell = cell * grid_.cells[axis] + along / 2;
    }
    linework_.cell_of.push_back(cell);
  }

  void draw_ring(Id ring) {
    std::vector<LocatedPoint> vertices;
    for (Id id = outlines_.rings[ring].begin; id < outlines_.rings[ring].end; ++id) {
      if (vertices.empty() || points_[id] != points_[vertices.back().id]) {
        vertices.push_back({id, {half_index(points_[id][0], 0), half_index(points_[id][1], 1)}});
      }
    }
    if (vertices.size() > 1 && points_[vertices.front().id] == points_[vertices.back().id]) {
      vertices.pop_back();
    }
    if (vertices.size() < 3) {
      return;
    }
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      const LocatedPoint& to = vertices[(k + 1) % vertices.size()];
      LocatedPoint from = vertices[k];
      note(vertices[k]);
      for (const LocatedPoint& crossing : crossings(vertices[k], to)) {
        note(crossing);
        add_segment(std::exchange(from, crossing), crossing);
      }
      add_segment(from, to);
    }
    linework_.ring_of.resize(linework_.segments.size(), ring);
  }

  /// Where an edge crosses grid lines in the box, in order.
  std::vector<LocatedPoint> crossings(const LocatedPoint& from, const LocatedPoint& to) {
    std::vector<LocatedPoint> found;
    for (const std::size_t axis : {0U, 1U}) {
      if (from.at[axis] == to.at[axis] && is_outside(from.at[axis], axis)) {
        return found;
      }
    }
    add_crossings(from, to, 0, found);
    add_crossings(from, to, 1, found);
    std::ranges::sort(found, {}, [&](const LocatedPoint& point) {
      return std::abs(point.at[0] - from.at[0]) + std::abs(point.at[1] - from.at[1]);
    });
    return found;
  }

  void add_crossings(const LocatedPoint& from, const LocatedPoint& to, std::size_t axis,
                     std::vector<LocatedPoint>& found) {
    const int first = (std::min(from.at[axis], to.at[axis]) + 2) / 2;
    const int end = (std::max(from.at[axis], to.at[axis]) + 1) / 2;
    if (first >= end) {
      return;
    }
    const std::size_t other = 1 - axis;
    const ExactPoint& a = points_[from.id];
    const ExactPoint& b = points_[to.id];
    const Rational slope = (b[other] - a[other]) / (b[axis] - a[axis]);
    Rational height = a[other] + (first - a[axis]) * slope;
    for (int line = first; line < end; ++line, height += slope) {
      HalfIndex at{};
      at[axis] = 2 * line;
      at[other] = half_index(height, other);
      if (is_outside(at[other], other)) {
        continue;
      }
      if (!is_on_line(at[other])) {
        found.push_back(
            {add_point(axis == 0 ? ExactPoint{line, height} : ExactPoint{height, line}), at});
      } else if (axis == 0 || slope == 0) { // else it was found among the vertical lines
        found.push_back({corner({at[0] / 2, at[1] / 2}), at});
      }
    }
  }

  /// Gives both sides of a seam the same touched cells and stops, so that their edges pair up.
  void mirror_seam(std::size_t axis) {
    const int cells = grid_.cells[axis];
    auto& touched = linework_.touched;
    // Shapes that do not wrap can make the sides differ anywhere.
    if (!std::ranges::all_of(outlines_.shapes, &PlacedShape::bounded)) {
      for (int along = 0; along < grid_.cells[1 - axis]; ++along) {
        touched.push_back(GridEdge{axis, 0, along}.upper_cell());
      }
    }
    for (std::size_t k = touched.size(); k-- > 0;) {
      GridIndex cell = touched[k];
      int& across = axis == 0 ? cell.i : cell.j;
      if (across == 0 || across == cells - 1) {
        across = cells - 1 - across;
        touched.push_back(cell);
      }
    }
    for (std::size_t k = stops_.size(); k-- > 0;) {
      GridEdge edge = stops_[k].edge;
      if (edge.axis == axis && (edge.line == 0 || edge.line == cells)) {
        edge.line = cells - edge.line;
        ExactPoint point = points_[stops_[k].point];
        point[axis] = edge.line;
        stops_.push_back({edge, add_point(std::move(point))});
      }
    }
  }

  void sort_touched() {
    auto& touched = linework_.touched;
    std::ranges::sort(touched, comes_before);
    touched.erase(std::ranges::unique(touched).begin(), touched.end());
  }

  void draw_grid_edges() {
    std::vector<GridEdge> edges;
    for (const auto [i, j] : linework_.touched) {
      edges.insert(edges.end(), {{0, i, j}, {0, i + 1, j}, {1, j, i}, {1, j + 1, i}});
    }
    std::ranges::sort(edges);
    edges.erase(std::ranges::unique(edges).begin(), edges.end());
    std::ranges::sort(stops_, [&](const EdgeStop& a, const EdgeStop& b) {
      const std::size_t free = 1 - a.edge.axis;
      return a.edge != b.edge ? a.edge < b.edge : points_[a.point][free] < points_[b.point][free];
    });

    auto stop = stops_.begin();
    for (const GridEdge& edge : edges) {
      Id from = corner(edge.upper_cell());
      for (; stop != stops_.end() && stop->edge == edge; ++stop) {
        if (points_[stop->point] != points_[from]) {
          linework_.segments.push_back({std::exchange(from, stop->point), stop->point});
        }
      }
      linework_.segments.push_back(
          {from, corner(GridEdge{edge.axis, edge.line, edge.along + 1}.upper_cell())});
      linework_.grid_edges.resize(linework_.segments.size() - linework_.ring_of.size(), edge);
    }
  }

  const Grid& grid_;
  const Outlines& outlines_;
  std::deque<ExactPoint>& points_;
  Linework linework_;
  std::vector<EdgeStop> stops_;
  std::unordered_map<std::int64_t, Id> corners_;
};

} // namespace

Linework draw_linework(const Grid& grid, Outlines& outlines) {
  return Draughtsman(grid, outlines).draw();
}

} // namespace kerf::detail
