#pragma once

#include <kerf/mesh/detail/mesh_data.hpp>

#include <kerf/mesh/field.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {

inline CellRange all_cells_of(const Mesh& mesh) { return {CellId(0), CellId(mesh.cell_count())}; }

inline CellRange cells_of(const Run& run) {
  return {run.first, run.first + static_cast<std::size_t>(run.end - run.begin)};
}

/// The lower left corner of a grid cell, as the cells' polygons have it.
inline Point grid_corner_of(const Mesh& mesh, int i, int j) {
  return mesh.data().grid_corner(i, j).rounded;
}

/// Calls `on_run(row, run)` and `on_piece(cell)` in the order of the cells, with the runs cut
/// down to the range.
template <class OnRun, class OnPiece>
void walk_cells(const Mesh& mesh, CellRange cells, const OnRun& on_run, const OnPiece& on_piece) {
  if (cells.begin > cells.end || cells.end.value() > mesh.cell_count()) {
    throw InputError(fmt::format("cells {} to {} are not a range of a mesh of {} cells",
                                 cells.begin.value(), cells.end.value(), mesh.cell_count()));
  }
  CellId next = cells.begin;
  const auto pieces_up_to = [&](CellId end) {
    for (; next < std::min(end, cells.end); next = next + 1) {
      on_piece(next);
    }
  };
  for (int row = 0; row < mesh.grid().cells[1] && next < cells.end; ++row) {
    for (const Run& run : mesh.runs(row)) {
      pieces_up_to(run.first);
      const CellId end = std::min(cells_of(run).end, cells.end);
      if (next < end) {
        const auto column = [&](CellId cell) {
          return run.begin + static_cast<int>(cell.value() - run.first.value());
        };
        on_run(row, Run{column(next), column(end), next});
        next = end;
      }
    }
  }
  pieces_up_to(cells.end);
}

} // namespace kerf
