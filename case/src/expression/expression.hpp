#pragma once

#include "expression/code.hpp"
#include "expression/scope.hpp"

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace kerf {

/// Expressions of the same variables, evaluated together: constant parts are worked out once, and
/// shared parts once per call. Cheap to copy, and safe to call from many threads.
class Expressions {
public:
  /// Throws InputError.
  Expressions(const std::vector<ExpressionText>& sources, std::vector<std::string> variables,
              const Scope& scope);
  explicit Expressions(Code code) : code_(std::make_shared<const Code>(std::move(code))) {}

  /// One value per expression. Throws InputError, with the arguments, if one is not finite.
  void operator()(std::span<const double> arguments, std::span<double> values) const;
  /// The value of a single expression.
  [[nodiscard]] double operator()(std::span<const double> arguments) const;

  [[nodiscard]] const Code& code() const { return *code_; }
  /// Whether no value depends on a variable.
  [[nodiscard]] bool is_constant() const;

private:
  std::shared_ptr<const Code> code_;
};

} // namespace kerf
