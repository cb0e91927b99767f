#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/solver/equation.hpp>

#include <optional>

namespace kerf {

/// The change to the working variables q, in which H is scaled away: |q|² is the energy, and if A
/// and B commute each component is one wave.
struct Variables {
  Matrix to_working, from_working;
  Matrix source_to_working;
};

/// An equation as q_t + A q_x + B q_y = f.
struct ConstantSystem {
  Matrix a, b;
  Variables variables;
  /// Turns waves that leave through any face into waves that enter, keeping the first unknown.
  std::optional<Matrix> mirror;
  bool commuting = false;

  /// The speeds of a named equation, which are the same in all directions.
  struct Isotropic {
    double fastest = 0;
    double slowest = 0;
  };
  std::optional<Isotropic> isotropic{};

  [[nodiscard]] Eigen::Index size() const { return a.rows(); }
  /// C = n₁A + n₂B.
  [[nodiscard]] Matrix across(Vector normal) const { return normal.x * a + normal.y * b; }
  /// |C|.
  [[nodiscard]] Matrix absolute(Vector normal) const;
  /// The eigenvalues of C that are not zero, rising, and their vectors.
  [[nodiscard]] Spectrum waves(Vector normal) const;
  /// A mirror for faces of one direction, as sound in a flow has along the flow. Speeds below
  /// `negligible` count as none.
  [[nodiscard]] std::optional<Matrix> mirror_across(Vector normal, double negligible) const;
  /// The largest wave speed over all directions.
  [[nodiscard]] double wave_speed() const;
  /// The components that play the part of sound's pressure: the fewer of those that the mirror
  /// keeps and those that it turns round. None unless waves go in all directions and have a mirror.
  [[nodiscard]] std::vector<Eigen::Index> potentials() const;
};

/// One file each. They throw ProblemError.
ConstantSystem constant_system(const Advection& advection);
ConstantSystem constant_system(const System& system);
} // namespace kerf
