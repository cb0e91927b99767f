#pragma once

#include "numerics/linear_algebra.hpp"

#include <complex>

namespace kerf {

/// A Runge-Kutta method for u' = L u + g(t), nested so that it needs three vectors:
///
///     y₀ = u,   yₖ₊₁ = u + factorₖ Δt (L yₖ + gₖ),   and the last y is the new u.
///
/// Each yₖ is a combination of u's time derivatives. gₖ is the same combination of g's, taken from
/// a polynomial through samples of g, so boundary data does not reduce the order.
/// One stage is explicit Euler with g at the start of the step.
struct RungeKutta {
  Column factors;
  Column sample_times; ///< As shares of the step.
  Matrix data_weights; ///< Stages × samples.
  Matrix rate_weights; ///< The same for Δt times the time derivative of g.

  /// Euler at degree 0, third order at degrees 1 and 2, fourth at 3. The second-order method is
  /// left out because it amplifies undamped waves.
  static RungeKutta for_degree(int degree);

  [[nodiscard]] int stages() const { return static_cast<int>(factors.size()); }
  /// What a step does to an eigenvector of Δt L.
  [[nodiscard]] std::complex<double> amplification(std::complex<double> eigenvalue) const;
};

} // namespace kerf
