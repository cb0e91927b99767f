#pragma once

#include "common/formula.hpp"

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_named_expressions = 1000;

/// An expression as the user wrote it.
struct ExpressionText {
  std::string text;
  std::string origin; ///< Starts every message about it: the file, line and key.
};

/// The names that expressions may use beside their variables and pi.
class Scope {
public:
  enum class Kind : std::uint8_t {
    constant,  ///< A number.
    definition ///< Stands for its expression, which may use variables.
  };
  struct Named {
    Kind kind = Kind::constant;
    ExpressionText source;
    std::vector<Term> terms;
    std::optional<double> value; ///< Of a constant, once resolved.
  };

  /// Names may use each other in any order. Call `resolve` after the last.
  void add(const std::string& name, Kind kind, const ExpressionText& source);
  /// Evaluates the constants. Throws InputError on a cycle or an unknown name.
  void resolve();

  /// The value of an expression without variables.
  [[nodiscard]] double constant(const ExpressionText& source) const;
  [[nodiscard]] const std::map<std::string, Named>& names() const { return names_; }

private:
  std::map<std::string, Named> names_;
};

/// Expressions of the same variables, evaluated together: constant parts are worked out once, and
/// shared parts once per call. Cheap to copy, and safe to call from many threads.
class Expressions {
public:
  /// Throws InputError.
  Expressions(const std::vector<ExpressionText>& sources, std::vector<std::string> variables,
              const Scope& scope);

  /// One value per expression. Throws InputError, with the arguments, if one is not finite.
  void operator()(std::span<const double> arguments, std::span<double> values) const;
  /// The value of a single expression.
  [[nodiscard]] double operator()(std::span<const double> arguments) const;

  /// The constants and definitions that were needed.
  [[nodiscard]] const std::vector<std::string>& names_used() const;
  /// Whether no value depends on a variable.
  [[nodiscard]] bool is_constant() const;

private:
  struct Code;
  class Compiler;
  std::shared_ptr<const Code> code_;
  friend class Scope;
};

} // namespace kerf
