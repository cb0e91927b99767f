#include "tessellation.hpp"

#include "cell_walk.hpp"
#include "curved_triangles.hpp"

#include <map>

namespace kerf {
namespace {

/// VTK's own triangulation of polygons is slow and loses area when corners are very many.
constexpr std::size_t max_polygon_corners = 64;

std::pair<double, double> point_key(Point point) { return {point.x, point.y}; }

bool fans_from_first(const Ring& ring) {
  for (std::size_t k = 2; k < ring.size(); ++k) {
    if (cross(ring[k - 1] - ring[0], ring[k] - ring[0]) < 0) {
      return false;
    }
  }
  return true;
}

bool touches_itself(Ring ring) {
  std::ranges::sort(ring, {}, point_key);
  return std::ranges::adjacent_find(ring) != ring.end();
}

/// The outline, from a corner that sees all of the cell.
std::optional<Ring> outline_as_fan(Polygon polygon) {
  Ring& ring = polygon.outer;
  if (!polygon.holes.empty() || ring.size() > max_polygon_corners || touches_itself(ring)) {
    return std::nullopt;
  }
  for (std::size_t turn = 0; turn < ring.size(); ++turn) {
    if (fans_from_first(ring)) {
      return std::move(ring);
    }
    std::ranges::rotate(ring, ring.begin() + 1);
  }
  return std::nullopt;
}

std::vector<Ring> triangle_rings(const Mesh& mesh, CellId cell) {
  std::vector<Ring> rings;
  for (const auto& [a, b, c] : mesh.triangles(cell)) {
    rings.push_back({a.rounded, b.rounded, c.rounded});
  }
  return rings;
}

std::vector<Ring> drawable_parts(const Mesh& mesh, CellId cell) {
  if (std::optional<Ring> ring = outline_as_fan(mesh.polygon(cell))) {
    return {std::move(*ring)};
  }
  return triangle_rings(mesh, cell);
}

ViewId add_view_point(Tessellation& out, Point point) {
  out.coordinates.insert(out.coordinates.end(), {point.x, point.y, 0});
  return static_cast<ViewId>(out.point_count()) - 1;
}

void end_view_polygon(Tessellation& out, CellId cell, PolygonKind kind = PolygonKind::general) {
  const ViewId begin = out.ends.empty() ? 0 : out.ends.back();
  out.kinds.push_back(std::ssize(out.corners) - begin == 3 ? PolygonKind::triangle : kind);
  out.ends.push_back(std::ssize(out.corners));
  out.polygon_cells.push_back(static_cast<ViewId>(cell.value()));
}

/// A rectangle or a triangle.
void add_view_polygon(Tessellation& out, CellId cell, std::initializer_list<ViewId> corners) {
  out.corners.insert(out.corners.end(), corners);
  end_view_polygon(out, cell, PolygonKind::rectangle);
}

/// Numbers each distinct point once. Grid corners are kept for two grid lines at a time.
class SharedPoints {
public:
  SharedPoints(const Mesh& mesh, Tessellation& out)
      : mesh_(mesh), out_(out), on_lines_(2 * static_cast<std::size_t>(mesh.grid().cells[0] + 1)) {}

  ViewId grid_corner(int i, int j) {
    auto& [line, id] = on_lines_[2 * static_cast<std::size_t>(i) + static_cast<std::size_t>(j % 2)];
    if (line != j) {
      line = j;
      id = add_view_point(out_, grid_corner_of(mesh_, i, j));
    }
    return id;
  }

  ViewId point_in(GridIndex index, Point point) {
    for (const int j : {index.j, index.j + 1}) {
      for (const int i : {index.i, index.i + 1}) {
        if (point == grid_corner_of(mesh_, i, j)) {
          return grid_corner(i, j);
        }
      }
    }
    const auto [entry, is_new] = others_.try_emplace(point_key(point));
    if (is_new) {
      entry->second = add_view_point(out_, point);
    }
    return entry->second;
  }

private:
  struct OnLine {
    int line = -1;
    ViewId id = 0;
  };

  const Mesh& mesh_;
  Tessellation& out_;
  std::vector<OnLine> on_lines_;
  std::map<std::pair<double, double>, ViewId> others_;
};

void add_split_rectangle(Tessellation& out, CellId cell, const Box& box, int parts) {
  for (int j = 0; j <= parts; ++j) {
    for (int i = 0; i <= parts; ++i) {
      const ViewId last =
          add_view_point(out, {std::lerp(box.lower.x, box.upper.x, 1.0 * i / parts),
                               std::lerp(box.lower.y, box.upper.y, 1.0 * j / parts)});
      if (i > 0 && j > 0) {
        add_view_polygon(out, cell, {last - parts - 2, last - parts - 1, last, last - 1});
      }
    }
  }
}

/// Row `j` has j + 1 points, from the first corner's row to the edge opposite.
void add_split_triangle(Tessellation& out, CellId cell, const Ring& corners, int parts) {
  for (int j = 0; j <= parts; ++j) {
    for (int i = 0; i <= j; ++i) {
      const ViewId last =
          add_view_point(out, corners[0] + (1.0 * (j - i) / parts * (corners[1] - corners[0]) +
                                            1.0 * i / parts * (corners[2] - corners[0])));
      if (i > 0) {
        add_view_polygon(out, cell, {last - j - 1, last - 1, last});
      }
      if (i > 0 && i < j) {
        add_view_polygon(out, cell, {last - j - 1, last, last - j});
      }
    }
  }
}

void add_view_node(Tessellation& out, CellId cell, Point point) {
  out.corners.push_back(add_view_point(out, point));
  out.point_cells.push_back(cell);
}

/// In the unit square, in VTK's order. A polynomial of degree 2 needs no node in the middle.
std::vector<Vector> rectangle_nodes(int degree) {
  std::vector<Vector> nodes{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  for (const auto& [from, to] : {std::pair{0, 1}, {1, 2}, {3, 2}, {0, 3}}) {
    for (int k = 1; k < degree; ++k) {
      nodes.push_back(nodes[from] + 1.0 * k / degree * (nodes[to] - nodes[from]));
    }
  }
  for (int j = 1; j < degree && degree > 2; ++j) {
    for (int i = 1; i < degree; ++i) {
      nodes.push_back({1.0 * i / degree, 1.0 * j / degree});
    }
  }
  return nodes;
}

void add_curved_triangles(Tessellation& out, CellId cell, const CurvedTriangles& piece,
                          int degree) {
  for (const auto& [a, b, c] : piece.triangles()) {
    const std::array corners{a.rounded, b.rounded, c.rounded};
    for (const Point corner : corners) {
      add_view_node(out, cell, corner);
    }
    for (std::size_t side = 0; side < 3; ++side) {
      for (int k = 1; k < degree; ++k) {
        add_view_node(out, cell,
                      piece.on_side(corners[side], corners[(side + 1) % 3], 1.0 * k / degree));
      }
    }
    if (degree == 3) {
      add_view_node(out, cell, a.rounded + 1.0 / 3 * ((b - a) + (c - a)));
    }
    end_view_polygon(
        out, cell, degree == 2 ? PolygonKind::quadratic_triangle : PolygonKind::lagrange_triangle);
  }
}

/// For degrees 2 and 3.
Tessellation tessellate_curved(const Mesh& mesh, CellRange cells, int degree) {
  const std::vector<Vector> nodes = rectangle_nodes(degree);
  Tessellation out;
  const std::size_t likely_points = nodes.size() * (cells.size() + 16 * mesh.pieces().size());
  out.coordinates.reserve(3 * likely_points);
  out.corners.reserve(likely_points);
  out.point_cells.reserve(likely_points);
  const auto on_run = [&](int j, const Run& run) {
    CellId cell = run.first;
    for (int i = run.begin; i < run.end; ++i, cell = cell + 1) {
      const Point lower = grid_corner_of(mesh, i, j);
      const Point upper = grid_corner_of(mesh, i + 1, j + 1);
      for (const auto [x, y] : nodes) {
        add_view_node(out, cell, {std::lerp(lower.x, upper.x, x), std::lerp(lower.y, upper.y, y)});
      }
      end_view_polygon(out, cell,
                       degree == 2 ? PolygonKind::quadratic_rectangle
                                   : PolygonKind::lagrange_rectangle);
    }
  };
  walk_cells(mesh, cells, on_run, [&](CellId cell) {
    add_curved_triangles(out, cell, CurvedTriangles(mesh, cell), degree);
  });
  return out;
}

} // namespace

Tessellation tessellate_shared(const Mesh& mesh, CellRange cells) {
  Tessellation out;
  SharedPoints points(mesh, out);
  const auto on_run = [&](int j, const Run& run) {
    CellId cell = run.first;
    for (int i = run.begin; i < run.end; ++i, cell = cell + 1) {
      add_view_polygon(out, cell,
                       {points.grid_corner(i, j), points.grid_corner(i + 1, j),
                        points.grid_corner(i + 1, j + 1), points.grid_corner(i, j + 1)});
    }
  };
  walk_cells(mesh, cells, on_run, [&](CellId cell) {
    const GridIndex index = mesh.grid_index(cell);
    for (const Ring& part : drawable_parts(mesh, cell)) {
      for (const Point point : part) {
        out.corners.push_back(points.point_in(index, point));
      }
      end_view_polygon(out, cell);
    }
  });
  return out;
}

Tessellation tessellate_apart(const Mesh& mesh, CellRange cells, int subdivisions) {
  Tessellation out;
  const auto on_run = [&](int j, const Run& run) {
    CellId cell = run.first;
    for (int i = run.begin; i < run.end; ++i, cell = cell + 1) {
      add_split_rectangle(out, cell,
                          {grid_corner_of(mesh, i, j), grid_corner_of(mesh, i + 1, j + 1)},
                          subdivisions);
      out.point_cells.resize(out.point_count(), cell);
    }
  };
  walk_cells(mesh, cells, on_run, [&](CellId cell) {
    for (const Ring& part :
         subdivisions > 1 ? triangle_rings(mesh, cell) : drawable_parts(mesh, cell)) {
      if (subdivisions > 1) {
        add_split_triangle(out, cell, part, subdivisions);
        continue;
      }
      // VTK's interpolation in a polygon does not even reproduce a linear function.
      const ViewId first = add_view_point(out, part[0]);
      add_view_point(out, part[1]);
      for (const Point point : std::span(part).subspan(2)) {
        const ViewId last = add_view_point(out, point);
        add_view_polygon(out, cell, {first, last - 1, last});
      }
    }
    out.point_cells.resize(out.point_count(), cell);
  });
  return out;
}

Tessellation tessellate_for_degree(const Mesh& mesh, CellRange cells, int degree) {
  return degree == 0   ? tessellate_shared(mesh, cells)
         : degree == 1 ? tessellate_apart(mesh, cells, 1)
                       : tessellate_curved(mesh, cells, degree);
}

} // namespace kerf
