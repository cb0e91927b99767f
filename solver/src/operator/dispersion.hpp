#pragma once

#include "numerics/runge_kutta.hpp"
#include "operator/stencil.hpp"

#include <kerf/solver/observations.hpp>

namespace kerf {

/// What the scheme does to plane waves on the uncut grid.
class Dispersion {
public:
  /// The system must move, and be small enough for its stencil to have a symbol.
  Dispersion(ConstantSystem system, Vector spacing, int degree, double dt);

  /// What keeps its amplitude and phase to a tolerance over a time, in every direction.
  [[nodiscard]] Resolution resolution(double duration, double tolerance) const;

private:
  struct PlaneWave {
    Vector direction;
    double speed = 0;
    Column shape;
  };
  [[nodiscard]] PlaneWave wave(Eigen::Index branch, Vector direction) const;
  /// In one step.
  [[nodiscard]] double error(const PlaneWave& wave, double wavenumber) const;

  /// Up to `most`, with an error that is allowed.
  [[nodiscard]] double finest_wavenumber(const PlaneWave& wave, double most, double allowed) const;

  ConstantSystem system_;
  Vector spacing_;
  int degree_;
  double dt_;
  RungeKutta method_;
  Stencil::Symbol symbol_;
};

} // namespace kerf
