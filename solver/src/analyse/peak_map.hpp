#pragma once

#include "analyse/cell_block.hpp"
#include "numerics/threads.hpp"
#include "operator/share.hpp"

namespace kerf {

/// The largest size that the first unknown has had, at as many nodes of each cell as it has modes.
class PeakMap {
public:
  PeakMap(const Share& share, const Threads& threads);

  /// The states must come at equal intervals.
  void add(const double* state);
  [[nodiscard]] std::vector<CellBlock> blocks();
  /// Modes × own cells.
  [[nodiscard]] Matrix polynomials() const;
  [[nodiscard]] std::function<double(CellId, Point)> field() const;

private:
  [[nodiscard]] const Matrix& nodes_of(const Stretch& stretch, std::size_t k) const;
  void add_stretch(const double* state, const Stretch& stretch);

  const Share& share_;
  Threads threads_;
  Eigen::Index modes_;
  Matrix whole_nodes_; ///< Nodes × modes.
  std::unordered_map<CellId, Matrix> piece_nodes_;
  Matrix records_; ///< For each own cell, at its nodes: the peaks, and the last two values.
};

} // namespace kerf
