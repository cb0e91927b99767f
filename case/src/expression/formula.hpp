#pragma once

#include "expression/operation.hpp"

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_expression_length = 10'000;
/// Of brackets, signs and operators that wait for their right side.
inline constexpr int max_expression_depth = 1000;

/// An expression as the user wrote it.
struct ExpressionText {
  std::string text;
  std::string origin; ///< Starts every message about it: the file, line and key.

  /// Throws InputError.
  [[noreturn]] void refuse(const std::string& cause) const;
  /// The start of a message that says that it has this value, which is not finite.
  [[nodiscard]] std::string not_finite(double value) const;
};

/// A number, a name or an operation.
using Term = std::variant<double, std::string, Operation>;

/// An expression in postfix order, exactly as written. Throws InputError with the cause.
std::vector<Term> parse_formula(const ExpressionText& source);

} // namespace kerf
