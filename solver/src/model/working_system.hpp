#pragma once

#include "linear_algebra.hpp"

#include <kerf/solver/equation.hpp>

#include <optional>

namespace kerf {

/// The equation as q_t + A q_x + B q_y = f in the working variables q: H is scaled away, so |q|²
/// is the energy, and if A and B commute each component is one wave.
/// With a velocity that varies in space, A and B are zero and a Flow takes their place.
struct WorkingSystem {
  Matrix a, b;
  Matrix to_working, from_working;
  Matrix source_to_working;
  /// Turns waves that leave through any face into waves that enter, keeping the first unknown.
  std::optional<Matrix> mirror;
  bool commuting = false;

  [[nodiscard]] Eigen::Index size() const { return a.rows(); }
  /// C = n₁A + n₂B.
  [[nodiscard]] Matrix across(Vector normal) const { return normal.x * a + normal.y * b; }
  /// |C|.
  [[nodiscard]] Matrix absolute(Vector normal) const;
  /// The largest wave speed over all directions.
  [[nodiscard]] double wave_speed() const;
};

/// Throws ProblemError.
WorkingSystem working_system(const Equation& equation);

} // namespace kerf
