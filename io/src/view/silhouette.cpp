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

Silhouette::Silhouette(const Mesh& mesh)
    : Silhouette(mesh,
                 [&](CellId one, CellId other) { return mesh.region(one) != mesh.region(other); }) {
}

Silhouette::Silhouette(const Mesh& mesh, const Differ& differ)
    : box_{mesh.grid().lower, mesh.grid().upper} {
  const std::array<int, 2> cells = mesh.grid().cells;
  for (const Bend& bend : mesh.knows_regions() ? std::vector<Bend>() : find_bends(mesh)) {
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
    add_interfaces(mesh, differ, cell, faces);
  });
  add_interfaces_on_grid_lines(mesh, differ);
  loops_ = join_rim_edges(std::move(edges));
  for (Ring& line : interfaces_) {
    const Ring there = line;
    line.insert(line.end(), there.rbegin(), there.rend());
  }
}

void Silhouette::add_interfaces(const Mesh& mesh, const Differ& differ, CellId cell,
                                std::span<const Face> faces) {
  const auto [i, j] = mesh.grid_index(cell);
  for (const Face& face : faces) {
    const bool splits_corner =
        at_corners_.contains({i, j}) && (face.scaled_normal.x == 0 || face.scaled_normal.y == 0);
    const bool cuts_cell = face.outer && mesh.grid_index(*face.outer) == GridIndex{i, j};
    if (mesh.knows_regions()
            ? face.outer && (face.outer > cell || !cuts_cell) && differ(cell, *face.outer)
            : !splits_corner && face.outer > cell && cuts_cell) {
      if (interfaces_.empty() || interfaces_.back().back() != face.from.rounded) {
        interfaces_.push_back({face.from.rounded});
      }
      interfaces_.back().push_back(face.to.rounded);
    }
  }
}

// Along a row, nothing changes between the ends of the runs and of the regions' ranges.
void Silhouette::add_interfaces_on_grid_lines(const Mesh& mesh, const Differ& differ) {
  const int rows = mesh.region_count() > 1 ? mesh.grid().cells[1] : 0;
  std::vector<std::set<int>> changes(static_cast<std::size_t>(rows)); // in a row or the next
  const auto note = [&](int column, int row) {
    for (int j = std::max(row - 1, 0); j <= row && j < rows; ++j) {
      changes[static_cast<std::size_t>(j)].insert({column, column + 1});
    }
  };
  for (const RegionId region : mesh.regions()) {
    for (const CellRange range : mesh.cells_in(region)) {
      note(mesh.grid_index(range.begin).i, mesh.grid_index(range.begin).j);
    }
  }
  for (int j = 0; j < rows; ++j) {
    for (const Run& run : mesh.runs(j)) {
      note(run.begin, j);
      note(run.end, j);
    }
  }
  for (int j = 0; j < rows; ++j) {
    const std::set<int>& columns = changes[static_cast<std::size_t>(j)];
    for (const Run& run : mesh.runs(j)) {
      for (auto column = columns.find(run.begin); *column < run.end; ++column) {
        const CellId cell = run.first + static_cast<std::size_t>(*column - run.begin);
        const std::vector<Face> faces = mesh.faces(cell);
        const auto parts = [&](const Face& face) {
          return face.outer && differ(cell, *face.outer);
        };
        if (parts(faces[2])) {
          interfaces_.push_back(
              {faces[2].to.rounded, grid_corner_of(mesh, *std::next(column), j + 1)});
        }
        if (parts(faces[3])) {
          interfaces_.push_back({faces[3].from.rounded, faces[3].to.rounded});
        }
      }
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
