#pragma once

#include <kerf/geometry/data_grid.hpp>
#include <kerf/solver/equation.hpp>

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

/// One that varies is sampled once per cell, from several threads at once.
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
