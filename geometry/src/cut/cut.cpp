#include <kerf/geometry/detail/cut.hpp>

#include "nodes.hpp"
#include "pieces.hpp"
#include "shortcuts.hpp"
#include "specks.hpp"

#include <kerf/geometry/limits.hpp>

#include <map>

// shapes → outlines in grid coordinates → linework → subdivision → cover → patches → pieces

namespace kerf::detail {
namespace {

/// Lists the names of shapes and boundaries, and returns each shape's place among the latter.
std::vector<std::size_t> name_boundaries(Cut& cut, const std::vector<Shape>& shapes) {
  cut.boundary_names.assign(box_names.begin(), box_names.end());
  std::map<std::string_view, std::size_t> known;
  std::vector<std::size_t> boundary_of;
  for (const Shape& shape : shapes) {
    const auto [entry, is_new] = known.try_emplace(shape.name, cut.boundary_names.size());
    if (is_new) {
      cut.boundary_names.push_back(shape.name);
    }
    boundary_of.push_back(entry->second);
    cut.shape_names.push_back(shape.name);
  }
  return boundary_of;
}

void extend_whole_cells(std::vector<WholeCells>& all, const WholeCells& next) {
  if (!all.empty() && all.back().first.j == next.first.j &&
      all.back().first.i + all.back().count == next.first.i &&
      all.back().interface_set == next.interface_set) {
    all.back().count += next.count;
  } else {
    all.push_back(next);
  }
}

/// The cells between two touched ones lie in the same shapes as the first of them.
/// A row with no touched cell is like the cell above the first cell of the row before.
std::vector<WholeCells> find_whole_cells(const Grid& grid, std::span<const GridIndex> touched,
                                         std::span<const WholeCells> plain,
                                         const Patchwork& patchwork) {
  std::vector<WholeCells> whole;
  std::optional<Id> row_start_set; // empty where cells are removed
  for (int row = 0; row < grid.cells[1]; ++row) {
    std::optional<Id> set = row_start_set;
    int column = 0;
    const auto fill_up_to = [&](int end) {
      if (set && column < end) {
        extend_whole_cells(whole, {{column, row}, end - column, *set});
      }
    };
    for (; !touched.empty() && touched.front().j == row; touched = touched.subspan(1)) {
      const GridIndex cell = touched.front();
      fill_up_to(cell.i);
      if (!plain.empty() && plain.front().first == cell) {
        extend_whole_cells(whole, plain.front());
        plain = plain.subspan(1);
      }
      if (cell.i == 0) {
        row_start_set = patchwork.next_cell_set(cell, Side::top);
      }
      set = patchwork.next_cell_set(cell, Side::right);
      column = cell.i + 1;
    }
    fill_up_to(grid.cells[0]);
  }
  return whole;
}

ExactPoint exact_node(const NodePlace& place, const Cut& cut, const Subdivision& subdivision,
                      std::span<const Id> edge_starts) {
  if (!place.edge) {
    return {Rational(place.on_side.x), Rational(place.on_side.y)};
  }
  const auto ring_end = std::ranges::upper_bound(cut.ring_edges, *place.edge);
  const std::size_t next = *place.edge + 1 < *ring_end ? *place.edge + 1 : *std::prev(ring_end);
  const ExactPoint& from = subdivision.vertices[edge_starts[*place.edge]];
  const ExactPoint& to = subdivision.vertices[edge_starts[next]];
  const Rational share(place.share);
  return {Rational(from[0] + share * (to[0] - from[0])),
          Rational(from[1] + share * (to[1] - from[1]))};
}

/// `nodes` gets the exact points that the chooser picks. The outlines are left as they came.
Cut cut_outlines(const ExactGrid& exact_grid, const std::vector<Shape>& shapes, Outlines& outlines,
                 const NodeChooser& choose_nodes, std::vector<ExactPoint>& nodes) {
  const Grid& grid = exact_grid.grid;
  const std::size_t own_points = outlines.points.size();
  const Linework linework = draw_linework(grid, outlines);
  Subdivision subdivision = subdivide(std::move(outlines.points), linework);
  const Cover cover = find_cover(exact_grid, outlines, linework, subdivision);

  Cut result;
  result.lattice = make_lattice(grid);
  const Patchwork patchwork(grid, linework, subdivision, cover, name_boundaries(result, shapes));
  std::vector<Id> edge_starts;
  const std::vector<WholeCells> plain =
      add_pieces(result, exact_grid, subdivision, patchwork, edge_starts);
  result.whole_cells = find_whole_cells(grid, linework.touched, plain, patchwork);
  result.interface_sets = cover.interface_sets;
  result.has_webs = outlines.has_webs;
  if (choose_nodes) {
    for (const NodePlace& place : choose_nodes(result)) {
      nodes.push_back(exact_node(place, result, subdivision, edge_starts));
    }
  }
  outlines.points = std::move(subdivision.vertices);
  outlines.points.resize(own_points);
  return result;
}

} // namespace

Cut cut(const Grid& grid, const std::vector<Shape>& shapes, int degree,
        const NodeChooser& choose_nodes, Specks refined) {
  check_grid(grid);
  const ExactGrid exact_grid(grid);
  Outlines outlines = place_outlines(exact_grid, shapes, degree);
  const std::vector<Speck> specks = find_specks(outlines, grid, refined);
  for (const Speck& speck : specks) {
    add_web(outlines, speck);
  }
  std::vector<ExactPoint> nodes;
  if (choose_nodes) { // corners may be where shapes cross, which only a first cut finds
    Cut plain = cut_outlines(exact_grid, shapes, outlines, choose_nodes, nodes);
    // A web does for a speck's corners what nodes would.
    std::erase_if(nodes, [&](const ExactPoint& node) {
      return std::ranges::any_of(specks, [&](const Speck& speck) {
        return speck.covers({node[0].get_d(), node[1].get_d()});
      });
    });
    if (nodes.empty()) {
      return plain;
    }
    add_splits(outlines, grid, nodes);
  }
  return cut_outlines(exact_grid, shapes, outlines, {}, nodes);
}

} // namespace kerf::detail
