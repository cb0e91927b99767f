#pragma once

#include "parallel.hpp"
#include "stepping/runge_kutta.hpp"
#include "stepping/sweep.hpp"
#include "storage/share.hpp"

#include <optional>
#include <vector>

namespace kerf {

/// The largest coefficient among some cells, with NaN as infinity.
struct Peak {
  double size = 0;
  CellId cell;
};

/// Takes the band's cells through a stage.
class BandStepper {
public:
  BandStepper(const Discretization& parts, const Share& share, const RungeKutta& method,
              const Threads& threads);

  /// Evaluates the boundary data and point sources for the step that starts at `time`.
  /// Returns the size of solution that they can explain.
  double sample_inputs(double time);
  /// Returns the peak of the new values.
  Peak apply(const Stage& stage, int stage_of_step);
  /// The rate of supply in the last stage that was applied.
  [[nodiscard]] Column supply() const;

  [[nodiscard]] std::size_t bytes() const;

private:
  double sample_input(std::size_t index, double time, Matrix& samples);
  void gather(const double* state, std::size_t begin, std::size_t end);
  Peak finish_rows(const Stage& stage, std::size_t begin, std::size_t end);

  const Discretization& parts_;
  const BandOperator& band_;
  const RungeKutta& method_;
  Threads threads_;
  std::size_t cell_size_, plane_stride_, cells_per_chunk_;
  std::vector<std::size_t> read_places_;               ///< In a state, of each cell's first plane.
  std::vector<std::optional<std::size_t>> row_places_; ///< Only for own cells.
  std::vector<double> values_, residuals_, deltas_, rates_;
  Matrix inputs_; ///< One column per stage.
};

} // namespace kerf
