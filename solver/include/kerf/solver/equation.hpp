#pragma once

#include <kerf/geometry/point.hpp>

#include <Eigen/Core>

#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace kerf {

/// u_t + velocity · ∇u = f.
struct Advection {
  Vector velocity;
};

/// u_t + ∇·(velocity u) = f, with a velocity that varies in space.
struct VelocityField {
  std::function<Vector(Point)> velocity;
};

/// Advection with the velocity (∂ψ/∂y, −∂ψ/∂x).
struct StreamFunction {
  std::function<double(Point)> psi;
};

/// p_t + ρc² ∇·v = f_p and v_t + ∇p / ρ = f_v, for the unknowns p, vx, vy.
struct Acoustics {
  double sound_speed = 1;
  double density = 1;
};

/// H u_t + A u_x + B u_y = f, with A and B symmetric and H symmetric positive definite.
struct System {
  Eigen::MatrixXd a;
  Eigen::MatrixXd b;
  Eigen::MatrixXd h{};              ///< The identity if empty.
  std::vector<std::string> names{}; ///< u1, u2, … if empty.
};

using Equation = std::variant<Advection, VelocityField, StreamFunction, Acoustics, System>;

/// The most unknowns that a system may have.
inline constexpr int max_components = 64;

/// One name per unknown.
std::vector<std::string> component_names(const Equation& equation);

} // namespace kerf
