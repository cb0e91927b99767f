#include "operator/share.hpp"

#include "numerics/sorted.hpp"
#include "numerics/together.hpp"
#include "operator/rim_terms.hpp"
#include "operator/shore.hpp"
#include "state/partition.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// The time for a band cell over that for a stencil cell.
double band_cost(const Problem& problem, int degree) {
  if (!kernel_planes(problem, degree)) {
    return 1;
  }
  return degree == 0 ? 100 : 10;
}

std::vector<std::size_t> numbers_of(std::span<const CellId> cells) {
  std::vector<std::size_t> numbers(cells.size());
  std::ranges::transform(cells, numbers.begin(), &CellId::value);
  return numbers;
}

} // namespace

Share::Share(const Mesh& mesh, const Problem& problem, const Scheme& scheme, const Media& media,
             const Threads& threads, const Communicator& ranks)
    : limits(make_together(ranks,
                           [&] {
                             return split_by_work(mesh, {CellId(0), CellId(mesh.cell_count())},
                                                  ranks.size(), band_cost(problem, scheme.degree));
                           })),
      layout(make_together(ranks,
                           [&] {
                             return Layout(mesh, {limits[ranks.rank()], limits[ranks.rank() + 1]},
                                           media.components() * mode_count(scheme.degree),
                                           scheme.degree, media.borders());
                           })),
      zones(
          make_together(ranks, [&] { return Zones(mesh, media, scheme.degree, layout, threads); })),
      discretization(make_together(ranks, [&, speeds = speeds_of_all_ranks(zones, ranks)] {
        return Discretization(mesh, problem, scheme, media,
                              choose_time_step(mesh, zones, speeds, scheme, problem.end_time),
                              threads);
      })) {
  ranks.together([&] {
    zones.properties().update(discretization.media, discretization.hosts.cells_with_added_mass());
    sort_cells(threads);
    add_solution_block();
    for (const Memories& kind : discretization.memories) {
      add_block(kind);
    }
    layers->place(layout, blocks, state_size);
  });
}

void Share::sort_cells(const Threads& threads) {
  const Mesh& mesh = discretization.mesh;
  const CellRange own = layout.own();
  const bool has_kernel =
      kernel_planes(discretization.problem, discretization.scheme.degree).has_value();
  const CellSet own_runs = has_kernel ? CellSet(mesh, own) : CellSet();
  const CellSet stencil = own_runs.within(inside_zones(mesh, discretization.media, own))
                              .without(mesh, discretization.source_cells)
                              .without(mesh, discretization.collar.cells());
  inner_stencil = stencil.within(own_runs.interior());
  edge_stencil = stencil.without(inner_stencil);
  std::vector<CellId> rest = stencil.rest_of(own);
  LayerCells layer_cells(discretization);
  const std::vector<CellId> shore = add_shore(discretization, layer_cells);
  std::erase_if(rest, [&](CellId cell) { return std::ranges::binary_search(shore, cell); });
  const std::vector<CellId> ordinary = cells_for_rim(discretization, rest);
  std::erase_if(rest, [&](CellId cell) { return std::ranges::binary_search(ordinary, cell); });
  rim = Rim(discretization, ordinary, own, threads);
  band = assemble_band(discretization, rest, own);
  inputs = band.inputs;
  inputs.insert(inputs.end(), rim.inputs.begin(), rim.inputs.end());
  layers.emplace(discretization, layer_cells, limits, own, inputs);
}

std::vector<CellId> Share::cells_read_beside_stencil() const {
  std::vector<CellId> cells = band.reads.all<CellId>();
  cells.insert(cells.end(), rim.reads.begin(), rim.reads.end());
  cells.insert(cells.end(), layers->reads.begin(), layers->reads.end());
  return cells;
}

void Share::add_solution_block() {
  const Mesh& mesh = discretization.mesh;
  std::vector<CellId> ghosts = cells_read_beside_stencil();
  for (int row = edge_stencil.first_row(); row < edge_stencil.end_row(); ++row) {
    for (const Run& run : edge_stencil.row(row)) {
      for (const CellId cell : indices(run.first, cell_in(run, run.end))) {
        std::ranges::transform(mesh.faces(cell), std::back_inserter(ghosts),
                               [](const Face& face) { return *face.outer; });
      }
    }
  }
  std::erase_if(ghosts, [&](CellId cell) { return layout.own().contains(cell); });
  sort_and_thin(ghosts);
  for (const CellId cell : ghosts) {
    layout.add_ghost(cell);
  }
  rim.place(layout);
  const Addressing address = layout.addressing();
  blocks.push_back(
      {"coefficients", static_cast<std::size_t>(discretization.cell_size()), numbers_of(limits),
       numbers_of(ghosts),
       [this, address](std::size_t cell) { return address(layout.slot(CellId(cell))); },
       address.plane_stride});
  state_size = layout.state_size();
}

// Like the mesh's pieces, they grow with the boundary only, so every rank has room for all.
void Share::add_block(const Memories& kind) {
  StateBlock block{
      kind.name, kind.width, {}, {}, [first = state_size, width = kind.width](std::size_t memory) {
        return first + memory * width;
      }};
  for (const CellId limit : limits) {
    block.limits.push_back(std::ranges::lower_bound(kind.seats, limit) - kind.seats.begin());
  }
  for (const Item& item : band.reads.items) {
    if (item.index() == blocks.size() && !layout.own().contains(discretization.seat(item))) {
      block.ghosts.push_back(number_of(item));
    }
  }
  state_size += chunk_count(block.size(), block_width) * block_width;
  blocks.push_back(std::move(block));
}

} // namespace kerf
