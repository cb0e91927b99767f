#include "expression/scope.hpp"

#include "expression/compiler.hpp"
#include "expression/expression.hpp"
#include "expression/tokens.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

namespace kerf {

void Scope::check_new_name(const std::string& name, const std::string& origin) const {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}", origin, cause));
  };
  if (!is_identifier(name)) {
    refuse("a name is made of letters, digits and '_', and does not start with a digit");
  }
  if (is_coordinate(name) || name == "pi" || is_function_name(name) || names_.contains(name) ||
      signals_.contains(name)) {
    refuse(fmt::format("'{}' already has a meaning; choose another name", name));
  }
}

void Scope::add_signal(const std::string& name, const std::string& origin) {
  check_new_name(name, origin);
  signals_.emplace(name, std::make_shared<NamedSignal>(name, origin));
}

void Scope::add(const std::string& name, Kind kind, const ExpressionText& source) {
  check_new_name(name, source.origin);
  if (names_.size() == max_named_expressions) {
    throw InputError(fmt::format("{}: the limit is {} constants and definitions", source.origin,
                                 max_named_expressions));
  }
  names_.emplace(name, Named{kind, source, parse_formula(source, signals_), std::nullopt});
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
