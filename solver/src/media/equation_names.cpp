#include "media/named_equation.hpp"

#include <fmt/format.h>

#include <ranges>

namespace kerf {
namespace {

struct PropertyEntry {
  std::string_view name;
  ProblemError::Part part;
};

PropertyEntry entry_of(Property property) {
  using enum ProblemError::Part;
  constexpr std::array<PropertyEntry, 8> entries{{{"sound_speed", sound_speed},
                                                  {"density", density},
                                                  {"permittivity", permittivity},
                                                  {"permeability", permeability},
                                                  {"p_speed", p_speed},
                                                  {"s_speed", s_speed},
                                                  {"depth", depth},
                                                  {"damping", damping}}};
  return entries.at(static_cast<std::size_t>(property));
}

} // namespace

std::string_view name_of(Property property) { return entry_of(property).name; }

ProblemError::Part ProblemError::part_of(Property property) { return entry_of(property).part; }

std::string_view name_of(const BoundaryCondition& condition) {
  constexpr std::array words{"exact",
                             "open",
                             "wall",
                             "soft",
                             "inflow",
                             "conductor",
                             "magnetic",
                             "free",
                             "clamped",
                             "absorbing",
                             "impedance",
                             "absorption",
                             "flow_resistivity",
                             "impedance table",
                             "normal_velocity",
                             "pressure"};
  static_assert(words.size() == std::variant_size_v<BoundaryCondition>);
  return words.at(condition.index());
}

std::vector<Property> properties_of(const Equation& equation) {
  std::vector<Property> all;
  if (const auto waves = named_equation(equation)) {
    std::ranges::copy(std::views::keys(waves->properties), std::back_inserter(all));
  }
  all.push_back(Property::damping);
  return all;
}

std::vector<std::string> component_names(const Equation& equation) {
  if (const auto waves = named_equation(equation)) {
    return waves->unknowns;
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

} // namespace kerf
