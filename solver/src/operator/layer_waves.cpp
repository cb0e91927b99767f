#include "operator/layer_waves.hpp"

namespace kerf {

std::vector<WavePair> wave_pairs(LayerBatches::Kind kind, const ConstantSystem& system,
                                 std::size_t axis) {
  const auto with = [&](std::size_t velocity) -> WavePair {
    const auto column = static_cast<Eigen::Index>(velocity);
    return {(axis == 0 ? system.a : system.b).col(column).normalized(),
            Column::Unit(system.size(), column)};
  };
  switch (kind) {
  case LayerBatches::Kind::sound:
    return {with(1 + axis)};
  case LayerBatches::Kind::solid:
    return {with(axis), with(1 - axis)};
  case LayerBatches::Kind::system:
    break;
  }
  return {};
}

Matrix rows_of_state(LayerBatches::Kind kind, const ConstantSystem& system, std::size_t port) {
  const std::vector<WavePair> pairs = wave_pairs(kind, system, port / 2);
  if (pairs.empty()) {
    return Matrix::Identity(system.size(), system.size());
  }
  Matrix rows(pairs.size(), system.size());
  for (Eigen::Index row = 0; const auto& [potential, velocity] : pairs) {
    rows.row(row++) = potential + (port % 2 == 0 ? -1 : 1) * velocity;
  }
  return rows;
}

Matrix state_of_rows(LayerBatches::Kind kind, const ConstantSystem& system, std::size_t port) {
  return rows_of_state(kind, system, port).transpose() *
         (kind == LayerBatches::Kind::system ? 1 : 0.5);
}

LaneTables::At add_shares(const Media& media, const LayerCells& layers, const CellsOfBatch& cells,
                          LayerBatches::Kind kind, LanePool& pool) {
  if (kind != LayerBatches::Kind::solid) {
    return 0;
  }
  std::array<Matrix, block_width> shares;
  shares.fill(Column::Zero(2));
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    if (cells[lane]) {
      const auto medium = media.of(layers.cells[*cells[lane]].source);
      shares[lane] = wave_pairs(kind, *medium->constants(), 0).front().potential.segment(2, 2);
    }
  }
  return pool.add(Pattern::full, shares);
}

} // namespace kerf
