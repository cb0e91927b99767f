#pragma once

#include "numerics/linear_algebra.hpp"

namespace kerf {

/// The share of the fast rows that goes in a step. Left alone they would ring, at any low
/// frequency.
inline constexpr double slowed_relaxation = 0.01;

/// The combinations of a slowed cell's equations that are too fast for the step.
struct FastRows {
  Matrix weights; ///< They turn the equations into orthonormal ones.
  /// Each adds its square over this to the mass, which holds its rate to the limit.
  Column compliance;
};

/// `rows` are the equations in variables whose length is the energy norm.
FastRows fast_rows(const Matrix& rows, double fastest_rate);

} // namespace kerf
