#include "operator/layer_seats.hpp"

#include <algorithm>
#include <map>

namespace kerf {

LayerSeats::LayerSeats(const LayerCells& given, CellRange own_in_box)
    : layers(given), own(own_in_box), slots(given.cells.size()) {
  std::map<std::tuple<bool, std::size_t, std::size_t, int>, CellsOfBatch> seated;
  for (std::size_t cell = 0; cell < layers.cells.size(); ++cell) {
    const auto [side, along, depth] = layers.cells[cell].seat;
    seated[{layers.in_box(cell), side, along / block_width, depth}][along % block_width] = cell;
  }
  batches.reserve(seated.size());
  for (const auto& [key, cells] : seated) {
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      if (cells[lane]) {
        slots[*cells[lane]] = batches.size() * block_width + lane;
      }
    }
    batches.push_back(cells);
    outside_box += std::get<bool>(key) ? 0 : 1;
  }
}

bool LayerSeats::is_own(std::size_t cell) const {
  const LayerCell& given = layers.cells[cell];
  return layers.in_box(cell) ? given.ports[given.seat.side].neighbour && own.contains(given.source)
                             : own.contains(layers.anchors[cell]);
}

CellsOfBatch LayerSeats::own_cells(std::size_t batch) const {
  CellsOfBatch cells = batches[batch];
  std::ranges::replace_if(
      cells, [&](std::optional<std::size_t> cell) { return cell && !is_own(*cell); },
      std::optional<std::size_t>());
  return cells;
}

} // namespace kerf
