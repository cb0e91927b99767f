// ρ v_t − ∇·σ = f_v and σ_t − λ ∇·v − μ (∇v + ∇vᵀ) = f_σ, in plane strain.

#include "media/named_equation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace kerf {
namespace {

std::optional<NamedEquation::Impossible> check_solid(const PropertyValues& values) {
  const double limit = std::numbers::sqrt3 / 2 * values[Property::p_speed];
  if (values[Property::s_speed] < limit) {
    return std::nullopt;
  }
  return NamedEquation::Impossible{
      Property::s_speed,
      fmt::format("s_speed is {:.6g}, but with a p_speed of {:.6g} a solid's is below {:.6g}",
                  values[Property::s_speed], values[Property::p_speed], limit)};
}

} // namespace

NamedEquation named(const Elastic& elastic) {
  using enum Property;
  constexpr auto force = NamedEquation::Source::on_h_times_unknown;
  NamedEquation solid{.kind = NamedEquation::Kind::solid,
                      .name = "elastic",
                      .unknowns = {"vx", "vy", "sxx", "syy", "sxy"},
                      .properties = {{p_speed, elastic.p_speed},
                                     {s_speed, elastic.s_speed},
                                     {density, elastic.density}},
                      .walls = {{Free{}, 1}, {Clamped{}, -1}},
                      .components = {{&Scales::velocity, force},
                                     {&Scales::velocity, force},
                                     {&Scales::bulk},
                                     {&Scales::shear},
                                     {&Scales::shear}},
                      .to_user = Matrix::Identity(5, 5),
                      .check = check_solid};
  solid.to_user.bottomRightCorner(3, 3) << -1, -1, 0, -1, 1, 0, 0, 0, -1;
  solid.from_user = solid.to_user;
  solid.from_user.block(2, 2, 2, 2) /= 2;
  solid.speed = [](const PropertyValues& values) { return values[p_speed]; };
  solid.scales = [](const PropertyValues& values) {
    const double root = std::sqrt(values[density]);
    const double p = values[p_speed];
    const double s = values[s_speed];
    return Scales{root * p, 1 / root, root * std::sqrt((p - s) * (p + s)), root * s};
  };
  return solid;
}

} // namespace kerf
