#pragma once

#include "media/constant_system.hpp"

#include <kerf/solver/problem.hpp>

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

/// A number for each property.
class PropertyValues {
public:
  double& operator[](Property property) { return values_[static_cast<std::size_t>(property)]; }
  double operator[](Property property) const { return values_[static_cast<std::size_t>(property)]; }

private:
  std::array<double, static_cast<std::size_t>(Property::damping) + 1> values_{};
};

/// The sizes of the unknowns per unit of the working variables, which is all that a material
/// changes. The fastest waves have the speed potential · velocity.
struct Scales {
  double potential = 1; ///< The pressure, or the normal stress of a P wave.
  double velocity = 1;
  double bulk = 0;  ///< Of a solid: √(λ + μ),
  double shear = 0; ///< and √μ.

  static constexpr std::array all{&Scales::potential, &Scales::velocity, &Scales::bulk,
                                  &Scales::shear};
};

/// An isotropic equation whose properties and walls have names. In working variables it is either
/// sound or a solid, so it has a kernel for media that vary.
struct NamedEquation {
  enum class Kind : std::uint8_t { sound, solid };
  enum class Source : std::uint8_t { on_unknown, on_h_times_unknown };

  struct Component {
    double Scales::* scale;
    Source source = Source::on_unknown;
  };

  /// The outside state is the mirror image times the sign.
  struct NamedWall {
    BoundaryCondition condition;
    double sign = 1;
  };

  struct Impossible {
    Property property;
    std::string cause;
  };

  Kind kind = Kind::sound;
  std::string name{};
  std::vector<std::string> unknowns{};
  std::map<Property, double> properties{}; ///< With the equation's own numbers.
  std::vector<NamedWall> walls{};
  std::vector<Component> components{}; ///< The working ones.
  Matrix to_user{}, from_user{};       ///< With all scales 1.
  std::function<Scales(const PropertyValues&)> scales{};
  std::function<double(const PropertyValues&)> speed{}; ///< Without the scales' rounding.
  /// Beyond a property that is not positive.
  std::optional<Impossible> (*check)(const PropertyValues&) = nullptr;

  [[nodiscard]] std::size_t scale_count() const { return kind == Kind::sound ? 2 : 4; }
  /// It keeps the storage that `variables` has.
  void set_variables(const Scales& given, Variables& variables) const;
  [[nodiscard]] ConstantSystem system(const PropertyValues& values) const;
};

/// The unknowns are a potential and a velocity, which `turn` takes to the user's second and third.
NamedEquation sound_like(const Eigen::Matrix2d& turn, NamedEquation::Source source);

/// One file each.
NamedEquation named(const Acoustics& acoustics);
NamedEquation named(const Maxwell& maxwell);
NamedEquation named(const Elastic& elastic);
NamedEquation named(const WaterWaves& water);

std::optional<NamedEquation> named_equation(const Equation& equation);

/// A and B in working variables. A solid's are its velocity, then the mean normal stress, half the
/// difference of the normal stresses and the shear stress, all three with their signs turned.
ConstantSystem sound_system(double speed);
ConstantSystem solid_system(double bulk_speed, double shear_speed);

} // namespace kerf
