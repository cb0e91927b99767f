#pragma once

#include "numerics/linear_algebra.hpp"

namespace kerf {

/// The share of the fast rows that goes in a step. Left alone they would ring, at any low
/// frequency.
inline constexpr double slowed_relaxation = 0.01;

/// Keeps the system regular where fast rows depend on others.
inline constexpr double least_compliance = 1e-15;

/// The combinations of a slowed cell's equations that are too fast for the step.
struct FastRows {
  Matrix weights; ///< They turn the equations into orthonormal ones.
  /// Each adds its square over this to the mass, which holds its rate to the limit.
  Column compliance;
};

/// Families of rows, no two of which share a column. Without penalties the pressure's equations
/// read only velocities, and the other way round; slowing them apart halves the work.
std::vector<std::vector<Eigen::Index>> unrelated_rows(const Matrix& rows);

/// `rows` are the equations in variables whose length is the energy norm.
FastRows fast_rows(const Matrix& rows, double fastest_rate);

} // namespace kerf
