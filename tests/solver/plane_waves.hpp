#pragma once

#include "problems.hpp"

#include <complex>

// Harmonic waves among materials, from the textbook formulas.

namespace kerf::test {

using Complex = std::complex<double>;

/// The real part of amplitude(point) · exp(−iωt).
Field harmonic(std::function<Eigen::VectorXcd(Point)> amplitude, double omega);

/// Layers that lie on top of each other, above the line through (0, 0.2001) at 30°.
struct Slope {
  static constexpr double degrees = 30;
  static Vector along();
  static Vector up();
  static double height(Point point);
  /// All that is above a height.
  static Shape above(std::string name, double height, Role role = Role::interface);
};

struct FluidLayer {
  Acoustics fluid;
  double bottom = 0; ///< Its height. The first layer has none.
};

/// A wave of amplitude one comes from the first layer, at an angle to the normal.
struct LayeredSound {
  LayeredSound(std::vector<FluidLayer> given, double omega, double degrees);

  [[nodiscard]] Mesh mesh(int cells) const;

  std::vector<FluidLayer> layers;
  Problem problem;
  double transmission = 0;
};

/// A plane wave along x meets a disc of another fluid at the origin, in a fluid of speed 1.
Problem penetrable_cylinder(double radius, Acoustics inside, double omega);

enum class SolidWave : std::uint8_t { p, s };

/// The unknowns of the wave exp(i k·x) with a velocity of size one; k may be complex.
Eigen::VectorXcd solid_wave(const Elastic& solid, SolidWave kind, Eigen::Vector2cd k, double omega);

/// A P wave from below meets the solid above the slope, and becomes four waves.
Problem welded_interface(const Elastic& below, const Elastic& above, double omega, double degrees);

/// A wave along the surface of the solid below the slope, with a given speed.
Problem surface_wave(const Elastic& solid, double omega, double speed);

} // namespace kerf::test
