#pragma once

#include "numerics/runge_kutta.hpp"
#include "stepping/source_cells.hpp"
#include "stepping/source_form.hpp"

namespace kerf {

/// Samples the source on a batch of cells during a step, and gives what each stage takes of it.
/// One thread's workspace.
class StageProjector {
public:
  StageProjector(const Discretization& discretization, const RungeKutta& method,
                 const SourceCells& cells);

  /// `first` is the batch's first cell, and the step starts at `time`.
  void project(const NamedField& source, const Batch& batch, CellId first, double time);

  /// A plane of the working variables in a stage, cell by cell.
  [[nodiscard]] std::span<const double> coefficients(int stage, std::size_t plane) const {
    const std::size_t count = stages_.rows();
    return {stages_.data() + (stage * planes_ + plane) * count, count};
  }
  /// Adds to the effect, whose norm is still squared, for the cells from `first` on.
  void add_effect(CellId first, SourceEffect& effect) const;

private:
  void add_component(Eigen::Index component, CellId first);

  const RungeKutta& method_;
  const SourceCells& cells_;
  double dt_;
  int degree_;
  Eigen::Index components_, modes_, planes_;
  std::vector<Matrix> samples_;
  Matrix in_time_; ///< One component's coefficients by mode and cell, with a column per sample.
  Matrix mixed_;   ///< The same with a column per stage.
  Column scales_;
  Matrix stages_;
};

} // namespace kerf
