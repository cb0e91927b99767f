#include "tessellation.hpp"

#include "cell_walk.hpp"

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
  out.kinds.push_back(std::ssize(out.corners) - out.offsets.back() == 3 ? PolygonKind::triangle
                                                                        : kind);
  out.offsets.push_back(std::ssize(out.corners));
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
      for (const Point point : part) {
        out.corners.push_back(add_view_point(out, point));
      }
      end_view_polygon(out, cell);
    }
    out.point_cells.resize(out.point_count(), cell);
  });
  return out;
}

} // namespace kerf
