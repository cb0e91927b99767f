#pragma once

#include <kerf/geometry/point.hpp>

#include <Eigen/Core>

#include <cstdint>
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

/// ε E_t − curl H = f_E and μ H_t + curl E = f_H, with no change along z.
struct Maxwell {
  enum class Polarization : std::uint8_t {
    ez, ///< The unknowns are Ez, Hx, Hy.
    hz  ///< Hz, Ex, Ey.
  };
  enum class Units : std::uint8_t {
    si,
    natural ///< The vacuum has ε = μ = 1.
  };

  Polarization polarization = Polarization::ez;
  double permittivity = 1; ///< Relative, like the permeability.
  double permeability = 1;
  Units units = Units::si;
};

/// An isotropic solid in plane strain: ρ v_t − ∇·σ = f_v and σ_t − λ ∇·v − μ (∇v + ∇vᵀ) = f_σ, for
/// the unknowns vx, vy, sxx, syy, sxy.
struct Elastic {
  double p_speed = 1;
  double s_speed = 0.5;
  double density = 1;
};

/// Linear long waves: η_t + ∇·q = f_η and q_t + gravity · depth · ∇η = f_q, for eta, qx, qy.
struct WaterWaves {
  double depth = 1;
  double gravity = 9.81;
};

using Equation = std::variant<Advection, VelocityField, StreamFunction, Acoustics, System, Maxwell,
                              Elastic, WaterWaves>;

/// The most unknowns that a system may have.
inline constexpr int max_components = 64;

/// One name per unknown.
std::vector<std::string> component_names(const Equation& equation);

} // namespace kerf
