// η_t + ∇·q = f_η and q_t + g h ∇η = f_q. A quay is a wall, and a soft boundary holds the level.

#include "media/named_equation.hpp"

#include <fmt/format.h>

#include <cmath>

namespace kerf {

NamedEquation named(const WaterWaves& water) {
  if (!(water.gravity > 0) || !std::isfinite(water.gravity)) {
    throw ProblemError(ProblemError::Part::gravity,
                       fmt::format("gravity must be positive, not {}", water.gravity));
  }
  NamedEquation waves = sound_like(Eigen::Matrix2d::Identity(), NamedEquation::Source::on_unknown);
  waves.name = "water_waves";
  waves.unknowns = {"eta", "qx", "qy"};
  waves.properties = {{Property::depth, water.depth}};
  waves.walls = {{Wall{}, 1}, {Soft{}, -1}};
  const auto speed = [gravity = water.gravity](const PropertyValues& values) {
    return std::sqrt(gravity * values[Property::depth]);
  };
  waves.speed = speed;
  waves.scales = [speed](const PropertyValues& values) { return Scales{1, speed(values)}; };
  return waves;
}

} // namespace kerf
