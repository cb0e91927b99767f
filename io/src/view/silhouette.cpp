#include "silhouette.hpp"

#include "cell_walk.hpp"

#include <kerf/mesh/bends.hpp>

namespace kerf {
namespace {

/// The sides of the box come first among the boundaries.
constexpr BoundaryId first_shape_boundary{4};

struct RimEdge {
  Point from;
  Point to;
  bool used = false;
};

std::pair<double, double> rim_edge_start(const RimEdge& edge) { return {edge.from.x, edge.from.y}; }

/// As many edges start at a point as end there, so each walk comes back to its start.
std::vector<Ring> join_rim_edges(std::vector<RimEdge> edges) {
  std::ranges::sort(edges, {}, rim_edge_start);
  std::vector<Ring> loops;
  for (RimEdge& first : edges) {
    Ring loop;
    for (RimEdge* edge = &first; edge != nullptr && !edge->used;) {
      edge->used = true;
      loop.push_back(edge->from);
      const auto onward =
          std::ranges::equal_range(edges, std::pair(edge->to.x, edge->to.y), {}, rim_edge_start);
      const auto next = std::ranges::find(onward, false, &RimEdge::used);
      edge = next == onward.end() ? nullptr : &*next;
    }
    if (!loop.empty()) {
      loops.push_back(std::move(loop));
    }
  }
  return loops;
}

} // namespace

Silhouette::Silhouette(const Mesh& mesh) : box_{mesh.grid().lower, mesh.grid().upper} {
  const std::array<int, 2> cells = mesh.grid().cells;
  for (const Bend& bend : find_bends(mesh)) {
    const auto [i, j] = mesh.grid_index(bend.cell);
    for (int k = 0; k < 9 && bend.deserves_node(); ++k) {
      at_corners_.emplace(i + k % 3 - 1, j + k / 3 - 1);
    }
  }
  std::vector<RimEdge> edges;
  const auto on_run = [&](int j, const Run& run) {
    const std::array corners{grid_corner_of(mesh, run.begin, j), grid_corner_of(mesh, run.end, j),
                             grid_corner_of(mesh, run.end, j + 1),
                             grid_corner_of(mesh, run.begin, j + 1)};
    const std::array on_box{j == 0, run.end == cells[0], j + 1 == cells[1], run.begin == 0};
    for (std::size_t side = 0; side < 4; ++side) {
      if (on_box[side]) {
        edges.push_back({corners[side], corners[(side + 1) % 4]});
      }
    }
  };
  walk_cells(mesh, all_cells_of(mesh), on_run, [&](CellId cell) {
    const std::vector<Face> faces = mesh.faces(cell);
    for (const Face& face : faces) {
      has_walls_ = has_walls_ || face.boundary >= first_shape_boundary;
      const bool on_seam = face.outer && mesh.twin(face).to != face.from;
      if (face.boundary || on_seam) {
        edges.push_back({face.from.rounded, face.to.rounded});
      }
    }
    add_interfaces(mesh, cell, faces);
  });
  loops_ = join_rim_edges(std::move(edges));
  for (Ring& line : interfaces_) {
    const Ring there = line;
    line.insert(line.end(), there.rbegin(), there.rend());
  }
}

void Silhouette::add_interfaces(const Mesh& mesh, CellId cell, std::span<const Face> faces) {
  const auto [i, j] = mesh.grid_index(cell);
  for (const Face& face : faces) {
    const bool splits_corner =
        at_corners_.contains({i, j}) && (face.scaled_normal.x == 0 || face.scaled_normal.y == 0);
    if (!splits_corner && face.outer > cell &&
        mesh.grid_index(*face.outer) == mesh.grid_index(cell)) {
      if (interfaces_.empty() || interfaces_.back().back() != face.from.rounded) {
        interfaces_.push_back({face.from.rounded});
      }
      interfaces_.back().push_back(face.to.rounded);
    }
  }
}

void Silhouette::draw(Canvas& canvas, const Viewport& view, Rgb solid,
                      const std::function<void()>& draw_cells,
                      const std::function<void()>& draw_marks) const {
  const auto trace = [&](std::span<const Ring> rings) {
    for (const Ring& ring : rings) {
      view.trace(canvas, ring);
    }
  };
  canvas.rectangle(view.area());
  canvas.clip([&] {
    const auto [lower, upper] = box_;
    view.trace(canvas, {lower, {upper.x, lower.y}, upper, {lower.x, upper.y}});
    canvas.fill(solid);
    trace(loops_);
    canvas.clip(draw_cells);
    if (draw_marks) {
      draw_marks();
    }
    trace(interfaces_);
    canvas.stroke(interface_color, 1.2);
    trace(loops_);
    canvas.stroke(ink_color, 1.3);
  });
}

} // namespace kerf
