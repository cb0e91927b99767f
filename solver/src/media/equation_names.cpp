#include <kerf/solver/equation.hpp>

#include <fmt/format.h>

namespace kerf {

std::vector<std::string> component_names(const Equation& equation) {
  if (std::holds_alternative<Acoustics>(equation)) {
    return {"p", "vx", "vy"};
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
