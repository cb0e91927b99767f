// ε E_t − curl H = f_E and μ H_t + curl E = f_H. The field along z acts as the pressure of sound,
// and the other one, turned by a right angle, as its velocity.

#include "media/named_equation.hpp"

#include <cmath>

namespace kerf {

NamedEquation named(const Maxwell& maxwell) {
  using enum Property;
  const bool electric = maxwell.polarization == Maxwell::Polarization::ez;
  const bool si = maxwell.units == Maxwell::Units::si;
  const double light = si ? 299'792'458 : 1;
  const double magnetic_constant = si ? 1.25663706127e-6 : 1; // CODATA 2022
  const double sign = electric ? 1 : -1;

  NamedEquation waves = sound_like(sign * Eigen::Matrix2d{{0, 1}, {-1, 0}},
                                   NamedEquation::Source::on_h_times_unknown);
  waves.name = "maxwell";
  waves.unknowns = electric ? std::vector<std::string>{"Ez", "Hx", "Hy"}
                            : std::vector<std::string>{"Hz", "Ex", "Ey"};
  waves.properties = {{permittivity, maxwell.permittivity}, {permeability, maxwell.permeability}};
  waves.walls = {{Conductor{}, -sign}, {MagneticWall{}, sign}};
  waves.speed = [=](const PropertyValues& values) {
    return light / std::sqrt(values[permittivity] * values[permeability]);
  };
  waves.scales = [=](const PropertyValues& values) {
    const double of_e = light * std::sqrt(magnetic_constant / values[permittivity]);
    const double of_h = 1 / std::sqrt(magnetic_constant * values[permeability]);
    return electric ? Scales{of_e, of_h} : Scales{of_h, of_e};
  };
  return waves;
}

} // namespace kerf
