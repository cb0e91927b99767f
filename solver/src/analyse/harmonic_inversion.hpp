#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/solver/analysis.hpp>

namespace kerf {

inline constexpr Eigen::Index fewest_samples_to_invert = 40;

struct Inversion {
  std::vector<Resonance> resonances;
  std::optional<double> doubtful{}; ///< The frequency of a strong tone that would not hold still.
};

/// The decaying tones between two frequencies, by rising frequency. `signals` has a row for each
/// sample, and a column for each signal; they are free of forcing, and share their tones.
Inversion find_resonances(const Matrix& signals, double interval, std::array<double, 2> range);

} // namespace kerf
