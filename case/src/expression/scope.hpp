#pragma once

#include "expression/formula.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_named_expressions = 1000;

inline bool is_coordinate(const std::string& name) {
  return name == "x" || name == "y" || name == "t";
}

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

  /// Signals come before the names whose expressions call them.
  void add_signal(const std::string& name, const std::string& origin);
  /// Names may use each other in any order. Call `resolve` after the last.
  void add(const std::string& name, Kind kind, const ExpressionText& source);
  /// Evaluates the constants. Throws InputError on a cycle or an unknown name.
  void resolve();

  /// The value of an expression without variables.
  [[nodiscard]] double constant(const ExpressionText& source) const;
  [[nodiscard]] const std::map<std::string, Named>& names() const { return names_; }
  [[nodiscard]] const NamedSignals& signals() const { return signals_; }

private:
  void check_new_name(const std::string& name, const std::string& origin) const;

  NamedSignals signals_;
  std::map<std::string, Named> names_;
};

} // namespace kerf
