// p_t + ρc² ∇·v = f_p and v_t + ∇p / ρ = f_v.

#include "media/named_equation.hpp"

#include <cmath>

namespace kerf {

NamedEquation named(const Acoustics& acoustics) {
  using enum Property;
  NamedEquation sound = sound_like(Eigen::Matrix2d::Identity(), NamedEquation::Source::on_unknown);
  sound.name = "acoustics";
  sound.unknowns = {"p", "vx", "vy"};
  sound.properties = {{sound_speed, acoustics.sound_speed}, {density, acoustics.density}};
  sound.walls = {{Wall{}, 1}, {Soft{}, -1}};
  sound.speed = [](const PropertyValues& values) { return values[sound_speed]; };
  sound.scales = [](const PropertyValues& values) {
    const double root = std::sqrt(values[density]);
    return Scales{root * values[sound_speed], 1 / root};
  };
  return sound;
}

} // namespace kerf
