#pragma once

#include <kerf/geometry/data_grid.hpp>
#include <kerf/solver/equation.hpp>
#include <kerf/solver/field.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace kerf {

/// What may differ from place to place. Each is positive, but `damping` may be zero.
enum class Property : std::uint8_t {
  sound_speed,
  density,
  permittivity,
  permeability,
  p_speed,
  s_speed,
  depth,
  damping ///< The rate at which every unknown decays. Every equation has it.
};

/// Its key in a case file.
std::string_view name_of(Property property);
std::vector<Property> properties_of(const Equation& equation);

/// A property that is also a field of one value, which may be cheaper for many points at once and
/// may carry a structure. Assign it to the function of a PropertyValue as it is.
struct BatchProperty {
  std::function<double(Point)> at_point;
  Field field;

  double operator()(Point point) const { return at_point(point); }
};

/// One that varies is sampled from several threads at once. A cell takes the value at its centre
/// or, where the property jumps inside it, a mean.
using PropertyValue = std::variant<double, std::function<double(Point)>, DataGrid>;
using Properties = std::map<Property, PropertyValue>;

/// What fills a shape, whose role must be `interface`. All that it leaves out is as elsewhere.
struct Material {
  std::string shape;
  Properties properties{};
  Eigen::MatrixXd h{}; ///< Of a System.
  /// Picks one of several shapes of that name, by its place in `Mesh::shape_names`.
  std::optional<std::size_t> position{};
};

} // namespace kerf
