#include <kerf/solver/equation.hpp>

std::vector<std::string> kerf::component_names(const Equation& equation) {
  if (const auto* system = std::get_if<System>(&equation)) {
    std::vector<std::string> names = system->names;
    while (std::ssize(names) < system->a.rows()) {
      names.push_back(std::string("u").append(std::to_string(names.size() + 1)));
    }
    return names;
  }
  using Names = std::vector<std::string>;
  return std::holds_alternative<Acoustics>(equation) ? Names{"p", "vx", "vy"} : Names{"u"};
}
