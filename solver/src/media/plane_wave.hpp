#pragma once

#include "media/constant_system.hpp"

#include <kerf/solver/problem.hpp>

namespace kerf {

/// The fastest wave in a direction.
struct PlaneWave {
  /// Throws ProblemError.
  PlaneWave(const Equation& equation, const ConstantSystem& system, Vector way);

  /// With this signal at a point.
  [[nodiscard]] Field field(Point origin, std::function<double(double)> signal) const;

  /// In the user's unknowns, the first of which is 1. In a solid, the velocity along the way is.
  Column shape;
  Vector slowness;
};

/// The problem with its wave through a port, if it has one, as its incident wave. Throws
/// ProblemError.
Problem with_port_wave(const Mesh& mesh, Problem problem);

/// Where `Problem::ports` lists the port of that wave. Throws ProblemError.
std::size_t driven_port(const Problem& problem);

} // namespace kerf
