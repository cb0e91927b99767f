#pragma once

#include <kerf/solver/simulation.hpp>

#include <vector>

namespace kerf {

/// Range, mass balance and energy over a run. Give it the totals of every step, from step 0.
struct Monitor {
  std::vector<double> min, max; ///< Per component, over all cells and steps.
  std::vector<double> initial_mass;
  double initial_energy = 0;
  double last_energy = 0;
  double largest_energy = 0;
  double largest_energy_rise = 0; ///< In one step; negative if the energy always fell.
  double largest_imbalance = 0;
  double largest_absolute_mass = 0;
  std::int64_t records = 0;

  void record(const Totals& totals);

  /// The largest rise in one step over the initial energy, or over the largest if that was 0.
  [[nodiscard]] double energy_growth() const;
  /// The largest |change of mass − boundary flux − source| over the largest Σ|E||u|.
  [[nodiscard]] double mass_defect() const;
};

} // namespace kerf
