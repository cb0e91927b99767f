#include <kerf/mesh/summary.hpp>

#include "components.hpp"
#include "sum.hpp"
#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>

namespace kerf {
namespace {

std::vector<FractionBin> fraction_histogram(const MeshData& data) {
  std::vector<FractionBin> bins;
  for (const double upper : {1e-12, 1e-6, 1e-3, 0.01, 0.1, 0.25, 0.5, 0.75, 1.0}) {
    bins.push_back({bins.empty() ? 0 : bins.back().upper, upper});
  }
  for (const detail::Piece& piece : data.pieces) {
    if (piece.fraction < 1) {
      ++std::ranges::upper_bound(bins, piece.fraction, {}, &FractionBin::upper)->cells;
    }
  }
  return bins;
}

std::vector<CellId> find_smallest_cells(const MeshData& data, std::size_t count) {
  std::vector<std::pair<double, CellId>> cut;
  for (std::size_t slot = 0; slot < data.piece_cells.size(); ++slot) {
    if (data.pieces[slot].fraction < 1) {
      cut.emplace_back(data.pieces[slot].fraction, data.piece_cells[slot]);
    }
  }
  std::vector<std::pair<double, CellId>> least(std::min(count, cut.size()));
  std::ranges::partial_sort_copy(cut, least);
  const auto cells = least | std::views::values;
  return {cells.begin(), cells.end()};
}

void summarize_pieces(MeshSummary& summary, const MeshData& data) {
  const auto [dx, dy] = data.lattice.spacing;
  for (std::size_t slot = 0; slot < data.pieces.size(); ++slot) {
    const detail::Piece& piece = data.pieces[slot];
    double perimeter = 0;
    for (const PieceFace& face : data.faces_in(slot)) {
      perimeter += face.length;
      summary.boundary_faces += face.on_boundary ? 1 : 0;
    }
    summary.cut_cells += piece.fraction < 1 ? 1 : 0;
    summary.min_fraction = std::min(summary.min_fraction, piece.fraction);
    summary.time_step_ratio =
        std::min(summary.time_step_ratio, piece.fraction * (2 * (dx + dy) / perimeter));
    summary.split_grid_cells += data.slots_at(piece.cell).first + 1 == slot ? 1 : 0;
  }
}

} // namespace

MeshSummary summarize(const Mesh& mesh, std::size_t smallest) {
  const MeshData& data = mesh.data();
  MeshSummary summary;
  summary.cells = mesh.cell_count();
  summarize_pieces(summary, data);

  const std::size_t whole_cells = summary.cells - data.piece_cells.size();
  for (const std::size_t count : data.run_faces_on_box()) {
    summary.boundary_faces += count;
  }
  summary.faces = (4 * whole_cells + data.faces.size() + summary.boundary_faces) / 2;

  detail::Sum area;
  area.add(static_cast<double>(whole_cells) * data.lattice.cell_area);
  for (const detail::Piece& piece : data.pieces) {
    area.add(piece.area);
  }
  summary.area = area.value();

  detail::Sum walls;
  for (std::size_t k = 0; k < data.boundary_names.size(); ++k) {
    if (const double length = data.boundary_lengths[k]; length > 0) {
      summary.boundaries.push_back({data.boundary_names[k], length});
      walls.add(k < detail::box_names.size() ? 0 : length);
    }
  }
  summary.wall_length = walls.value();

  summary.components = detail::find_components(data);
  summary.histogram = fraction_histogram(data);
  summary.smallest_cells = find_smallest_cells(data, smallest);
  return summary;
}

} // namespace kerf
