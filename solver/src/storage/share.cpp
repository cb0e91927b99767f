#include "storage/share.hpp"

#include "storage/partition.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// Whole cells share no coefficients in a varying flow, and only degree 0 has a kernel for that.
bool has_stencil(const Discretization& parts) {
  return !parts.physics.flow || parts.scheme.degree == 0;
}

/// The time for a band cell over that for a stencil cell.
double band_cost(const Discretization& parts) {
  if (!has_stencil(parts)) {
    return 1;
  }
  return parts.scheme.degree == 0 ? 100 : 30;
}

} // namespace

Share::Share(const Discretization& parts, const Communicator& ranks)
    : limits(split_by_work(parts.mesh, {CellId(0), CellId(parts.mesh.cell_count())}, ranks.size(),
                           band_cost(parts))),
      layout(parts.mesh, {limits[ranks.rank()], limits[ranks.rank() + 1]}, parts.cell_size(),
             parts.scheme.degree) {
  const Mesh& mesh = parts.mesh;
  const CellRange own = layout.own();
  const CellSet own_runs = has_stencil(parts) ? CellSet(mesh, own) : CellSet();
  const CellSet stencil =
      own_runs.within(CellSet(mesh, with_neighbouring_rows(mesh, own)).interior())
          .without(mesh, parts.source_cells);
  inner_stencil = stencil.within(own_runs.interior());
  edge_stencil = stencil.without(inner_stencil);
  band = assemble_band(parts, stencil.rest_of(own), own);

  ghosts = band.read_cells;
  for (int row = edge_stencil.first_row(); row < edge_stencil.end_row(); ++row) {
    for (const Run& run : edge_stencil.row(row)) {
      for (const CellId cell : indices(run.first, cell_in(run, run.end))) {
        std::ranges::transform(mesh.faces(cell), std::back_inserter(ghosts),
                               [](const Face& face) { return *face.outer; });
      }
    }
  }
  std::erase_if(ghosts, [&](CellId cell) { return own.contains(cell); });
  std::ranges::sort(ghosts);
  ghosts.erase(std::ranges::unique(ghosts).begin(), ghosts.end());
  ghosts.shrink_to_fit();
  for (const CellId cell : ghosts) {
    layout.add_ghost(cell);
  }
}

} // namespace kerf
