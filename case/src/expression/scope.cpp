#include "expression/scope.hpp"

#include "expression/compiler.hpp"
#include "expression/expression.hpp"
#include "expression/tokens.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

namespace kerf {

void Scope::add(const std::string& name, Kind kind, const ExpressionText& source) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}", source.origin, cause));
  };
  if (!is_identifier(name)) {
    refuse("a name is made of letters, digits and '_', and does not start with a digit");
  }
  if (is_coordinate(name) || name == "pi" || is_function_name(name) || names_.contains(name)) {
    refuse(fmt::format("'{}' already has a meaning; choose another name", name));
  }
  if (names_.size() == max_named_expressions) {
    refuse(fmt::format("the limit is {} constants and definitions", max_named_expressions));
  }
  names_.emplace(name, Named{kind, source, parse_formula(source), std::nullopt});
}

void Scope::resolve() {
  Compiler compiler({"x", "y", "t"}, *this);
  for (auto& [name, named] : names_) {
    const Register result = compiler.lookup(name, named.source);
    if (named.kind == Kind::constant) {
      named.value = compiler.value(result);
    }
  }
}

double Scope::constant(const ExpressionText& source) const {
  return Expressions({source}, {}, *this)({});
}

} // namespace kerf
