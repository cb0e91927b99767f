// p_t + ρc² ∇·v = f_p and v_t + ∇p / ρ = f_v.

#include "media/constant_system.hpp"

#include <kerf/solver/problem.hpp>

#include <fmt/format.h>

#include <cmath>

namespace kerf {

ConstantSystem constant_system(const Acoustics& acoustics) {
  const auto [speed, density] = acoustics;
  if (!(speed > 0) || !std::isfinite(speed)) {
    throw ProblemError(ProblemError::Part::sound_speed,
                       fmt::format("the sound speed must be positive, not {}", speed));
  }
  if (!(density > 0) || !std::isfinite(density)) {
    throw ProblemError(ProblemError::Part::density,
                       fmt::format("the density must be positive, not {}", density));
  }
  const Eigen::Vector3d scales = std::sqrt(density) * Eigen::Vector3d(1 / (density * speed), 1, 1);
  ConstantSystem sound{
      .a = Matrix::Zero(3, 3),
      .b = Matrix::Zero(3, 3),
      .variables = {scales.asDiagonal(), scales.cwiseInverse().asDiagonal(), scales.asDiagonal()},
      .mirror = Matrix(Eigen::Vector3d(1, -1, -1).asDiagonal())}; // rigid: the velocity turns round
  sound.a(0, 1) = sound.a(1, 0) = sound.b(0, 2) = sound.b(2, 0) = speed;
  return sound;
}

} // namespace kerf
