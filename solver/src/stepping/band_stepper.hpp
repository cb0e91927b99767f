#pragma once

#include "numerics/threads.hpp"
#include "operator/share.hpp"
#include "operator/sweep.hpp"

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
  BandStepper(const Share& share, const Threads& threads);

  /// Returns the peak of the new values.
  Peak apply(const Stage& stage, const double* inputs);
  /// The rate of supply in the last stage that was applied, given its inputs.
  [[nodiscard]] Column supply(const double* inputs) const;

  [[nodiscard]] std::size_t bytes() const;

private:
  void gather(const double* state, std::size_t begin, std::size_t end);
  Peak finish_rows(const Stage& stage, std::size_t begin, std::size_t end);

  const BandOperator& band_;
  Threads threads_;
  std::size_t components_, cell_size_, plane_stride_, cells_per_chunk_;
  std::vector<std::size_t> read_places_;               ///< In a state, of each cell's first plane.
  std::vector<std::optional<std::size_t>> row_places_; ///< Only for own cells.
  std::vector<double> values_, residuals_, deltas_, rates_;
};

} // namespace kerf
