// u_t + velocity · ∇u = f. Nothing is reflected, so a wall must lie along the velocity.

#include "media/constant_system.hpp"

#include <kerf/solver/problem.hpp>

#include <cmath>

namespace kerf {

ConstantSystem constant_system(const Advection& advection) {
  const auto [x, y] = advection.velocity;
  if (!std::isfinite(norm(advection.velocity))) {
    throw ProblemError(ProblemError::Part::equation, "the velocity is not finite");
  }
  return constant_system(System{Matrix::Constant(1, 1, x), Matrix::Constant(1, 1, y)});
}

} // namespace kerf
