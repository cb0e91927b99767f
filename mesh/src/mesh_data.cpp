#include <kerf/mesh/detail/mesh_data.hpp>

#include "sum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace kerf {
namespace {

auto link_key(const PieceLink& link) { return std::pair(link.cell, link.side); }

} // namespace

void MeshData::number_cells() {
  CellId next;
  for (int row = 0; row < grid.cells[1]; ++row) {
    const auto number_pieces_before = [&](int column) {
      while (piece_cells.size() < pieces.size() &&
             detail::comes_before(pieces[piece_cells.size()].cell, {column, row})) {
        piece_cells.push_back(next);
        next = next + 1;
      }
    };
    row_first.push_back(next);
    row_pieces.push_back(piece_cells.size());
    const auto at = static_cast<std::size_t>(row);
    for (std::size_t k = row_runs[at]; k < row_runs[at + 1]; ++k) {
      number_pieces_before(runs[k].begin);
      runs[k].first = next;
      next = next + run_length(runs[k]);
    }
    number_pieces_before(grid.cells[0]);
  }
  row_first.push_back(next);
  row_pieces.push_back(piece_cells.size());
}

void MeshData::index_faces() {
  std::vector<detail::Sum> lengths(boundary_names.size());
  for (std::size_t slot = 0; slot < piece_cells.size(); ++slot) {
    const auto own = faces_in(slot);
    for (std::size_t side = 0; side < own.size(); ++side) {
      const PieceFace& face = own[side];
      if (face.on_boundary) {
        lengths[face.beyond].add(face.length);
      } else if (!place(CellId(face.beyond)).slot) {
        links.push_back({CellId(face.beyond), detail::side_facing(-face.scaled_normal),
                         piece_cells[slot], side});
      }
    }
  }
  std::ranges::sort(links, {}, link_key);

  const std::array<std::size_t, 4> counts = run_faces_on_box();
  for (std::size_t side = 0; side < counts.size(); ++side) {
    lengths[side].add(static_cast<double>(counts[side]) *
                      (side < 2 ? lattice.spacing.y : lattice.spacing.x));
  }
  for (const detail::Sum& length : lengths) {
    boundary_lengths.push_back(length.value());
  }
}

std::array<std::size_t, 4> MeshData::run_faces_on_box() const {
  std::array<std::size_t, 4> counts{};
  for (int row = 0; row < grid.cells[1]; ++row) {
    for (const Run& run : runs_in(row)) {
      if (!grid.periodic[0]) {
        counts[0] += run.begin == 0 ? 1 : 0;
        counts[1] += run.end == grid.cells[0] ? 1 : 0;
      }
      if (!grid.periodic[1]) {
        counts[2] += row == 0 ? run_length(run) : 0;
        counts[3] += row == grid.cells[1] - 1 ? run_length(run) : 0;
      }
    }
  }
  return counts;
}

std::span<const Run> MeshData::runs_in(int row) const {
  const auto at = static_cast<std::size_t>(row);
  return {runs.data() + row_runs.at(at), runs.data() + row_runs.at(at + 1)};
}

std::span<const PieceFace> MeshData::faces_in(std::size_t slot) const {
  return {faces.data() + ring_faces[cell_rings[slot]],
          faces.data() + ring_faces[cell_rings[slot + 1]]};
}

CellPlace MeshData::place(CellId cell) const {
  if (cell >= row_first.back()) {
    throw std::out_of_range(
        fmt::format("no cell {} in a mesh of {} cells", cell.value(), row_first.back().value()));
  }
  const auto row =
      static_cast<int>(std::ranges::upper_bound(row_first, cell) - row_first.begin()) - 1;
  const auto own = runs_in(row);
  if (const auto after = std::ranges::upper_bound(own, cell, {}, &Run::first);
      after != own.begin()) {
    const Run& run = *std::prev(after);
    const std::size_t offset = cell.value() - run.first.value();
    if (offset < run_length(run)) {
      return {{run.begin + static_cast<int>(offset), row}, std::nullopt};
    }
  }
  const auto at = static_cast<std::size_t>(row);
  const auto slot =
      static_cast<std::size_t>(std::lower_bound(piece_cells.data() + row_pieces[at],
                                                piece_cells.data() + row_pieces[at + 1], cell) -
                               piece_cells.data());
  return {pieces[slot].cell, slot};
}

std::optional<CellId> MeshData::run_cell_at(GridIndex index) const {
  const auto own = runs_in(index.j);
  const auto run = std::ranges::upper_bound(own, index.i, {}, &Run::end);
  if (run == own.end() || run->begin > index.i) {
    return std::nullopt;
  }
  return run->first + static_cast<std::size_t>(index.i - run->begin);
}

std::pair<std::size_t, std::size_t> MeshData::slots_at(GridIndex index) const {
  const auto found =
      std::ranges::equal_range(pieces, index, detail::comes_before, &detail::Piece::cell);
  return {static_cast<std::size_t>(found.begin() - pieces.begin()),
          static_cast<std::size_t>(found.end() - pieces.begin())};
}

const PieceLink* MeshData::link(CellId cell, detail::Side side) const {
  const auto found = std::ranges::lower_bound(links, std::pair(cell, side), {}, link_key);
  return found != links.end() && link_key(*found) == std::pair(cell, side) ? &*found : nullptr;
}

PrecisePoint MeshData::grid_corner(int i, int j) const {
  return detail::precise_point(lattice.lines[0][static_cast<std::size_t>(i)],
                               lattice.lines[1][static_cast<std::size_t>(j)]);
}

} // namespace kerf
