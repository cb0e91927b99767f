#include "model/working_system.hpp"

#include <kerf/solver/problem.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>

namespace kerf {
namespace {

using Part = ProblemError::Part;

void check_matrix(const Matrix& matrix, Eigen::Index size, std::string_view name, Part part) {
  if (matrix.rows() != size || matrix.cols() != size) {
    throw ProblemError(part, fmt::format("{} is {} by {}, but must be {} by {}", name,
                                         matrix.rows(), matrix.cols(), size, size));
  }
  if (!matrix.allFinite()) {
    throw ProblemError(part, fmt::format("{} has an entry that is not finite", name));
  }
  const double round_off = 1e-14 * largest_entry(matrix);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = i + 1; j < size; ++j) {
      if (std::abs(matrix(i, j) - matrix(j, i)) > round_off) {
        throw ProblemError(
            part, fmt::format("{} is not symmetric: row {}, column {} is {} but row {}, column {} "
                              "is {}",
                              name, i + 1, j + 1, matrix(i, j), j + 1, i + 1, matrix(j, i)));
      }
    }
  }
}

/// Signs that flip along every nonzero entry of A and B, if there are such. Then J C J = −C.
std::optional<Matrix> sign_mirror(const Matrix& a, const Matrix& b, const Matrix& h) {
  const Matrix coupling = a.cwiseAbs() + b.cwiseAbs();
  const Eigen::Index size = a.rows();
  Column signs = Column::Zero(size);
  for (Eigen::Index seed = 0; seed < size; ++seed) { // each coupled set starts with +1
    signs(seed) = signs(seed) == 0 ? 1 : signs(seed);
    for (Eigen::Index visit = 0; visit < size * size; ++visit) {
      const Eigen::Index i = visit % size;
      if (const double pull = signs(i) == 0 ? coupling.row(i).dot(signs) : 0; pull != 0) {
        signs(i) = -std::copysign(1.0, pull);
      }
    }
  }
  const Matrix mirror = signs.asDiagonal();
  const bool valid = mirror * coupling * mirror == -coupling && mirror * h * mirror == h;
  return valid && largest_entry(coupling) > 0 ? std::optional(mirror) : std::nullopt;
}

WorkingSystem from_system(const System& system) {
  const Eigen::Index size = system.a.rows();
  if (size < 1 || size > max_components) {
    throw ProblemError(Part::matrix_a, fmt::format("A has {} rows; a system has 1 to {} unknowns",
                                                   size, max_components));
  }
  if (!system.names.empty() && std::ssize(system.names) != size) {
    throw ProblemError(Part::equation, fmt::format("there are {} names for {} unknowns",
                                                   system.names.size(), size));
  }
  const Matrix h = system.h.size() == 0 ? Matrix::Identity(size, size) : system.h;
  check_matrix(system.a, size, "A", Part::matrix_a);
  check_matrix(system.b, size, "B", Part::matrix_b);
  check_matrix(h, size, "H", Part::matrix_h);
  const auto factor = cholesky_factor(h);
  if (!factor) {
    throw ProblemError(Part::matrix_h, "H is not positive definite");
  }

  WorkingSystem result;
  const auto change_variables = [&](const Matrix& to_working, const Matrix& from_working) {
    const auto congruent = [&](const Matrix& matrix) -> Matrix {
      const Matrix changed = from_working.transpose() * matrix * from_working;
      return (changed + changed.transpose()) / 2;
    };
    result.a = congruent(system.a);
    result.b = congruent(system.b);
    result.to_working = to_working;
    result.from_working = from_working;
    result.source_to_working = from_working.transpose();
  };
  change_variables(factor->transpose(), inverse(factor->transpose()));
  if (const auto waves = common_eigenvectors(result.a, result.b)) {
    change_variables(waves->transpose() * result.to_working, result.from_working * *waves);
    result.a = Matrix(result.a.diagonal().asDiagonal());
    result.b = Matrix(result.b.diagonal().asDiagonal());
    result.commuting = true;
  }
  result.mirror = sign_mirror(system.a, system.b, h);
  if (result.mirror && result.commuting) { // else it commutes with the change of variables
    result.mirror = result.to_working * *result.mirror * result.from_working;
  }
  return result;
}

WorkingSystem from_acoustics(const Acoustics& acoustics) {
  const auto [speed, density] = acoustics;
  if (!(speed > 0) || !std::isfinite(speed)) {
    throw ProblemError(Part::sound_speed,
                       fmt::format("the sound speed must be positive, not {}", speed));
  }
  if (!(density > 0) || !std::isfinite(density)) {
    throw ProblemError(Part::density, fmt::format("the density must be positive, not {}", density));
  }
  System unit{Matrix::Zero(3, 3), Matrix::Zero(3, 3)};
  unit.a(0, 1) = unit.a(1, 0) = unit.b(0, 2) = unit.b(2, 0) = speed;
  WorkingSystem result = from_system(unit);
  const Eigen::Vector3d scales = std::sqrt(density) * Eigen::Vector3d(1 / (density * speed), 1, 1);
  result.to_working = result.source_to_working = scales.asDiagonal();
  result.from_working = scales.cwiseInverse().asDiagonal();
  return result;
}

WorkingSystem from_velocity(Vector velocity) {
  if (!std::isfinite(norm(velocity))) {
    throw ProblemError(Part::equation, "the velocity is not finite");
  }
  return from_system({Matrix::Constant(1, 1, velocity.x), Matrix::Constant(1, 1, velocity.y)});
}

} // namespace

std::vector<std::string> component_names(const Equation& equation) {
  if (std::holds_alternative<Acoustics>(equation)) {
    return {"p", "vx", "vy"};
  }
  const auto* system = std::get_if<System>(&equation);
  if (system == nullptr) {
    return {"u"};
  }
  std::vector<std::string> names = system->names;
  while (std::ssize(names) < system->a.rows()) {
    names.push_back(fmt::format("u{}", names.size() + 1));
  }
  return names;
}

WorkingSystem working_system(const Equation& equation) {
  if (const auto* system = std::get_if<System>(&equation)) {
    return from_system(*system);
  }
  if (const auto* acoustics = std::get_if<Acoustics>(&equation)) {
    return from_acoustics(*acoustics);
  }
  const auto* advection = std::get_if<Advection>(&equation);
  return from_velocity(advection != nullptr ? advection->velocity : Vector{});
}

Matrix WorkingSystem::absolute(Vector normal) const {
  const Matrix c = across(normal);
  if (commuting) {
    return c.cwiseAbs();
  }
  // One pair of waves at ±speed, as in acoustics, has a closed form that keeps small entries exact.
  const Matrix square = c * c;
  const double speed = std::sqrt(square.trace() / 2);
  if (speed > 0 && largest_entry(square * c - speed * speed * c) <= 1e-14 * std::pow(speed, 3)) {
    return square / speed;
  }
  const Spectrum spectrum = symmetric_spectrum(c);
  return spectrum.with_values(spectrum.values.cwiseAbs());
}

double WorkingSystem::wave_speed() const {
  if (commuting) {
    return (a.diagonal().array().square() + b.diagonal().array().square()).sqrt().maxCoeff();
  }
  constexpr int samples = 90;
  constexpr int refinements = 26;
  double best_angle = 0;
  double best = 0;
  const auto consider = [&](double angle) {
    const double speed = symmetric_norm(across({std::cos(angle), std::sin(angle)}));
    if (speed > best * (1 + 1e-15)) {
      best = speed;
      best_angle = angle;
    }
  };
  double step = std::numbers::pi / samples;
  for (int sample = 0; sample < samples; ++sample) {
    consider(sample * step);
  }
  for (int refinement = 0; refinement < refinements; ++refinement) {
    step /= 2;
    const double centre = best_angle;
    consider(centre - step);
    consider(centre + step);
  }
  return best;
}

} // namespace kerf
