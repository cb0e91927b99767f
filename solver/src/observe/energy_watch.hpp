#pragma once

#include "operator/discretization.hpp"
#include "stepping/inputs.hpp"

namespace kerf {

/// Notices energy that the data cannot have brought, by looking at it now and then.
class EnergyWatch {
public:
  /// Whether the scheme's own energy can only fall without data, though no proof covers its step.
  [[nodiscard]] static bool suits(const Discretization& discretization);

  EnergyWatch(const Discretization& discretization, double energy);

  /// Takes note of a pass, with the sizes of all ranks and the size of the data so far. Returns
  /// whether a look is due.
  bool passed(std::size_t steps, const DataSizes& data, double peak, double data_scale);
  /// Whether most of the energy is now unexplained.
  bool finds_growth(double energy);

private:
  double inflow_ =
      0; ///< The most energy that data of size one brings through the boundary in a step.
  double energy_, largest_energy_;
  double unexplained_ = 0;
  double brought_ = 0, push_ = 0; ///< Since the last look.
  std::size_t steps_ = 0;
  double peak_ = 0, peak_at_look_ = 0;
};

} // namespace kerf
