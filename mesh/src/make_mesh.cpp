#include <kerf/mesh/detail/mesh_data.hpp>

#include "boundary_walk.hpp"
#include "regions.hpp"
#include <kerf/mesh/bends.hpp>
#include <kerf/mesh/wall_patch.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

namespace kerf {
namespace {

void store_runs(MeshData& data, std::span<const detail::WholeCells> whole_cells) {
  data.row_runs.assign(static_cast<std::size_t>(data.grid.cells[1]) + 1, 0);
  for (const auto& [first, count, interface_set] : whole_cells) {
    std::size_t& runs_in_row = data.row_runs[static_cast<std::size_t>(first.j) + 1];
    if (runs_in_row > 0 && data.runs.back().end == first.i) { // only the region changes here
      data.runs.back().end += count;
    } else {
      data.runs.push_back({first.i, first.i + count, {}});
      ++runs_in_row;
    }
  }
  std::partial_sum(data.row_runs.begin(), data.row_runs.end(), data.row_runs.begin());
}

std::size_t number_beyond(const MeshData& data, GridIndex cell, const detail::PieceEdge& edge) {
  using Kind = detail::Beyond::Kind;
  if (edge.beyond.kind == Kind::whole_cell) {
    const auto next = detail::next_cell(data.grid, cell, detail::side_facing(edge.scaled_normal));
    return data.run_cell_at(next.value()).value().value();
  }
  return edge.beyond.kind == Kind::piece ? data.piece_cells[edge.beyond.index].value()
                                         : edge.beyond.index;
}

void store_faces(MeshData& data, std::span<const detail::PieceEdge> edges) {
  data.faces.reserve(edges.size());
  for (std::size_t slot = 0; slot < data.pieces.size(); ++slot) {
    while (data.faces.size() < data.ring_faces[data.cell_rings[slot + 1]]) {
      const detail::PieceEdge& edge = edges[data.faces.size()];
      data.faces.push_back({edge.from, edge.scaled_normal, edge.length,
                            edge.beyond.kind == detail::Beyond::Kind::boundary,
                            number_beyond(data, data.pieces[slot].cell, edge), edge.twin_side});
    }
  }
}

Mesh mesh_of(const Grid& grid, detail::Cut cut) {
  if (cut.pieces.empty() && cut.whole_cells.empty()) {
    throw InputError("the domain is empty: no part of the box is outside the solids and, if there "
                     "are fluids, inside one of them");
  }
  auto data = std::make_shared<MeshData>();
  data->grid = grid;
  data->has_webs = cut.has_webs;
  data->lattice = std::move(cut.lattice);
  data->boundary_names = std::move(cut.boundary_names);
  data->pieces = std::move(cut.pieces);
  data->cell_rings = std::move(cut.piece_rings);
  data->ring_faces = std::move(cut.ring_edges);
  store_runs(*data, cut.whole_cells);
  data->number_cells();
  store_faces(*data, cut.edges);
  data->index_faces();
  data->regions = detail::find_regions(*data, cut);
  return Mesh(std::move(data));
}

/// The distance in cells within which another node serves a corner too. It does for the bends of a
/// rounded corner, and for the two corners of a thin plate's tip, between whose lines hairs would
/// lie.
double closest_node(const Bend& corner, SmallBodies small_bodies) {
  if (corner.turn < sharp_corner) {
    return 0.25;
  }
  const bool at_tip = corner.sharp_turning > corner.turn + sharp_corner;
  return at_tip && small_bodies == SmallBodies::refined ? 0.01 : 0;
}

/// The sharpest few corners of each grid cell.
std::vector<detail::NodePlace> corner_nodes(const Mesh& mesh, Corners which,
                                            SmallBodies small_bodies) {
  constexpr std::size_t most_per_cell = 4;
  std::multimap<double, Bend, std::greater<>> corners; // equals stay in the order of the mesh
  std::vector<Bend> bends = find_bends(mesh);
  if (which == Corners::split_with_interfaces) {
    const auto differ = [&](CellId one, CellId other) {
      return mesh.region(one) != mesh.region(other);
    };
    std::ranges::copy(find_interface_bends(mesh, differ), std::back_inserter(bends));
  }
  for (const Bend& bend : bends) {
    if (bend.deserves_node()) {
      corners.emplace(bend.turn, bend);
    }
  }

  const MeshData& data = mesh.data();
  std::map<std::pair<int, int>, std::vector<Point>> taken;
  std::vector<detail::NodePlace> places;
  for (const auto& [turn, corner] : corners) {
    const auto [index, slot] = data.place(corner.cell);
    std::vector<Point>& nodes = taken[{index.i, index.j}];
    const double reach = closest_node(corner, small_bodies) * mesh.grid().h();
    const bool is_served = std::ranges::any_of(
        nodes, [&, at = corner.point](Point node) { return norm(node - at) < reach; });
    if (slot && !is_served && nodes.size() < most_per_cell) {
      nodes.push_back(corner.point);
      places.push_back({data.ring_faces[data.cell_rings[*slot]] + corner.side});
    }
  }
  return places;
}

/// Adds the ends of patches, but for those so near a grid line or another node that hairs would
/// lie between the lines.
void add_patch_nodes(const Mesh& mesh, std::span<const WallPatch> patches,
                     std::vector<detail::NodePlace>& places) {
  constexpr double closest = 0.01; // in cells
  const auto in_cells = [&](Point point) {
    const Vector offset = point - mesh.grid().lower;
    return Point{offset.x / mesh.spacing().x, offset.y / mesh.spacing().y};
  };
  std::vector<Point> taken(places.size());
  std::ranges::transform(places, taken.begin(), [&](const detail::NodePlace& place) {
    return in_cells(mesh.data().faces[*place.edge].from.rounded);
  });
  const BoundaryWalk walk(mesh);
  for (const WallPatch& patch : patches) {
    for (const Point end : {patch.points.front(), patch.points.back()}) {
      const auto [at, share] = nearest_on_boundary(mesh, end).value();
      const Face face = walk.face(at);
      const Point node = in_cells(face.from.rounded + share * (face.to - face.from));
      if (std::ranges::any_of(taken, [&](Point other) { return norm(other - node) < closest; })) {
        continue;
      }
      taken.push_back(node);
      const auto snapped = [](double line) {
        return std::abs(line - std::round(line)) < closest ? std::round(line) : line;
      };
      const bool is_on_side = face.boundary->value() < detail::box_names.size();
      places.push_back(
          {is_on_side ? std::nullopt : walk.stored(at), share, {snapped(node.x), snapped(node.y)}});
    }
  }
}

} // namespace

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree) {
  return make_mesh(grid, shapes, degree, Corners::as_cut);
}

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners) {
  return make_mesh(grid, shapes, degree, corners, SmallBodies::as_cut);
}

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners,
               SmallBodies small_bodies) {
  return make_mesh(grid, shapes, degree, corners, small_bodies, {});
}

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners,
               SmallBodies small_bodies, std::span<const WallPatch> patches) {
  std::optional<Mesh> unsplit; // kept if no corner needs a node
  detail::NodeChooser choose;
  if (corners != Corners::as_cut) {
    choose = [&](const detail::Cut& cut) {
      Mesh mesh = mesh_of(grid, cut);
      std::ignore = with_patches(mesh, patches); // refuses those that are faulty
      std::vector<detail::NodePlace> nodes = corner_nodes(mesh, corners, small_bodies);
      add_patch_nodes(mesh, patches, nodes);
      if (nodes.empty()) {
        unsplit = std::move(mesh);
      }
      return nodes;
    };
  }
  using enum detail::Specks;
  const detail::Specks specks = corners == Corners::split_with_interfaces ? all : walls;
  detail::Cut cut = detail::cut(grid, shapes, degree, choose,
                                small_bodies == SmallBodies::refined ? specks : none);
  return with_patches(unsplit ? *unsplit : mesh_of(grid, std::move(cut)), patches);
}

} // namespace kerf
