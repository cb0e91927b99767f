#pragma once

#include "numerics/runge_kutta.hpp"

#include <functional>

namespace kerf {

/// A passive wall as a circuit, in working variables. With p on the wall and states φ,
///
///     φ̇ = a φ + b p,      velocity into the wall = direct · p + c·φ.
///
/// It never gives back more than ½|φ|², times the fluid's speed.
struct Admittance {
  double direct = 0;
  Matrix a = Matrix(0, 0);
  Column b = Column(0), c = Column(0);

  [[nodiscard]] Admittance times(double factor) const;

  // The same between the wave that leaves the fluid and the one that comes back:
  //     φ̇ = feedback φ + feed · leaving,      returning = reflection · leaving + readout·φ.
  [[nodiscard]] double reflection() const { return (1 - direct) / (1 + direct); }
  [[nodiscard]] Matrix feedback() const { return a - b * c.transpose() / (1 + direct); }
  [[nodiscard]] Column feed() const;
  [[nodiscard]] Column readout() const;
};

struct AdmittanceFit {
  Admittance circuit;
  double lowest = 0; ///< The band, in cycles per unit of time.
  double highest = 0;
  double error = 0;      ///< The largest of the reflection.
  double mean_error = 0; ///< Between the rows of a table too.
};

struct WallModel {
  std::function<std::complex<double>(double frequency)> admittance;
  double lowest = 0; ///< The band that is wanted.
  double highest = 0;
  std::vector<double> rows{}; ///< Of a table. Between them the admittance is only a guess.
};

/// Fits a circuit that the method can step. It narrows the band from above if it must.
AdmittanceFit fit_admittance(const WallModel& model, const RungeKutta& method, double dt);

} // namespace kerf
