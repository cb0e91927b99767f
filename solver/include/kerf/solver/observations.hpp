#pragma once

#include <cstdint>
#include <vector>

namespace kerf {

/// The solution at all probes after one step.
struct ProbeSample {
  std::int64_t step = 0;
  std::vector<double> values; ///< Probe by probe, one per component.
};

/// Norms of the difference from the exact solution, per component.
struct Errors {
  std::vector<double> l1, l2, linf;
};

/// Sums and extremes over the whole mesh; the vectors are per component.
struct Totals {
  std::vector<double> min, max;      ///< Of the cell means.
  std::vector<double> mass;          ///< ∫u, or ∫Hu where H differs from place to place.
  std::vector<double> absolute_mass; ///< Σ|E||mean| of the same.
  std::vector<double> supplied;      ///< The mass that boundaries and sources have added so far.
  double energy = 0;                 ///< ½∫uᵀHu, in the scheme's own norm.
};

/// A solid between two free walls that are parallel, and a few cells apart at most.
struct Plate {
  double thickness = 0;
  double plate_speed = 0; ///< Of long waves that stretch it.
  double shear_speed = 0;
};

/// The finest waves that a run carries.
struct Resolution {
  double shortest_wavelength = 0;
  double highest_frequency = 0; ///< In cycles per unit of time.
  bool by_bending = false;      ///< A plate's bending wave sets the highest frequency.
};

} // namespace kerf
