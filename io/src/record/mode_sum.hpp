#pragma once

#include <cstddef>

namespace kerf {

/// A polynomial at a point, from its coefficients and the modes' values there.
inline double mode_sum(const double* coefficients, const double* values, std::size_t modes) {
  double sum = 0;
  for (std::size_t mode = 0; mode < modes; ++mode) {
    sum += coefficients[mode] * values[mode];
  }
  return sum;
}

} // namespace kerf
