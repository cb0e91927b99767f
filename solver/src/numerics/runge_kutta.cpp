#include "numerics/runge_kutta.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kerf {

RungeKutta RungeKutta::for_degree(int degree) {
  const int stages = degree == 0 ? 1 : std::max(3, degree + 1);
  RungeKutta method{Column(stages), Column::Zero(stages), Matrix(stages, stages),
                    Matrix::Zero(stages, stages)};
  Matrix powers(stages, stages);
  for (int k = 0; k < stages; ++k) {
    method.factors(k) = 1.0 / (stages - k);
    method.sample_times(k) = k == 0 ? 0 : (1 - std::cos(std::numbers::pi * k / (stages - 1))) / 2;
    for (int power = 0; power < stages; ++power) {
      powers(k, power) = std::pow(method.sample_times(k), power);
    }
  }
  const Matrix coefficients = inverse(powers);
  Column on_powers = Column::Unit(stages, 0); // what stage k makes of 1, t, t², …
  for (int k = 0; k < stages; ++k) {
    method.data_weights.row(k) = on_powers.transpose() * coefficients;
    for (int power = stages - 1; power > 0; --power) {
      method.rate_weights.row(k) += power * on_powers(power - 1) * coefficients.row(power);
      on_powers(power) = method.factors(k) * power * on_powers(power - 1);
    }
  }
  return method;
}

std::complex<double> RungeKutta::amplification(std::complex<double> eigenvalue) const {
  std::complex<double> stage = 1;
  for (const double factor : factors) {
    stage = 1.0 + factor * eigenvalue * stage;
  }
  return stage;
}

} // namespace kerf
