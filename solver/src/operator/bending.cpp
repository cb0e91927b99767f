#include "operator/bending.hpp"

#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace kerf {
namespace {

/// Kirchhoff's speed for long waves and Rayleigh's for short ones, joined as in Timoshenko's beam.
double bending_speed(const Plate& plate, double wavenumber) {
  constexpr double rayleigh_over_shear = 0.92;
  const double thin = wavenumber * plate.thickness * plate.plate_speed / (2 * std::numbers::sqrt3);
  return thin / std::hypot(1.0, thin / (rayleigh_over_shear * plate.shear_speed));
}

/// The relative error of the frequency. Bending takes two derivatives, which costs two powers of
/// the phase across a cell. The factors are fitted to eigenvalues: they are largest where one cell
/// just spans the plate, and fall once several share its thickness.
double frequency_error(double thickness_in_cells, int degree, double phase) {
  constexpr std::array<double, max_degree + 1> when_thin{1, 0.45, 0.042, 0.0006};
  constexpr std::array<double, max_degree + 1> at_one_cell{1, 0.6, 0.052, 0.0016};
  const double square = thickness_in_cells * thickness_in_cells;
  const double factor = square < 1 ? std::max(when_thin[degree], at_one_cell[degree] * square)
                                   : at_one_cell[degree] / square;
  return factor * std::pow(phase, 2 * std::max(degree - 1, 0));
}

} // namespace

Resolution bending_resolution(const Plate& plate, double cell_size, int degree, double duration,
                              double tolerance) {
  constexpr int bisections = 40;
  double bad = std::max(1, degree) * std::numbers::pi / cell_size;
  double good = 1e-9 * bad;
  for (int bisection = 0; bisection < bisections; ++bisection) {
    const double middle = std::sqrt(good * bad);
    const double error = frequency_error(plate.thickness / cell_size, degree, middle * cell_size);
    (duration * middle * bending_speed(plate, middle) * error > tolerance ? bad : good) = middle;
  }
  constexpr double two_pi = 2 * std::numbers::pi;
  return {two_pi / good, good * bending_speed(plate, good) / two_pi, true};
}

} // namespace kerf
