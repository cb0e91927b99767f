#pragma once

#include "numerics/threads.hpp"
#include "operator/share.hpp"
#include "operator/sweep.hpp"
#include "stepping/peak.hpp"

#include <vector>

namespace kerf {

/// Takes the band through a stage. The states that it reads must hold their ghosts.
class BandStepper {
public:
  BandStepper(const Share& share, const Threads& threads);

  /// Returns the peak of the new values.
  Peak apply(const Stage& stage, const double* inputs);
  /// The rate of supply in the last stage that was applied, given its inputs.
  [[nodiscard]] Column supply(const double* inputs) const;

  /// Takes out of a state what would stay frozen in slowed cells. Returns the mass that this adds.
  Column settle(double* state, const double* inputs);
  /// The energy in the mass that the own slowed cells add.
  double slowed_energy(const double* state, const double* inputs);

  [[nodiscard]] std::size_t bytes() const;

private:
  /// Where a state holds an item's unknowns.
  struct Place {
    std::size_t first = 0;
    std::size_t stride = 0;
    std::size_t count = 0; ///< None for a row that is another rank's.
    CellId cell{};
  };

  void gather(const double* state);
  void multiply_rows(const double* inputs, std::size_t begin, std::size_t end);
  void find_residuals(const double* state, const double* inputs);
  void solve_clusters();
  /// Adds R M⁻¹ ρ + relaxation · W ρ to δ. See MassScaling.
  void measure_fast_rows(double relaxation);
  /// Sets δ to W ρ.
  void weigh_residuals();
  /// Solves for δ, which holds the right-hand side, and takes Rᵀ δ from ρ.
  void hold_back();
  /// `before` is called first for each range of items.
  Peak finish(const Stage& stage, const std::function<void(std::size_t, std::size_t)>& before = {});
  Peak finish_rows(const Stage& stage, std::size_t begin, std::size_t end);

  const BandOperator& band_;
  Threads threads_;
  std::size_t components_, modes_, items_per_chunk_, input_count_;
  std::vector<Place> read_places_, row_places_;
  std::vector<double> values_, residuals_, deltas_, work_, rates_;
};

} // namespace kerf
