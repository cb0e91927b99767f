#pragma once

#include "expression/operation.hpp"

#include <array>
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

/// A call of a built-in signal. These names are not reserved: a case may have its own `ricker`.
struct Pulse {
  enum class Kind : std::uint8_t { ricker, tone_burst };
  Kind kind = Kind::ricker;
  std::string_view name;
  std::string_view parameters;
  std::size_t arity = 0;
};

inline constexpr std::array<Pulse, 2> built_in_pulses{
    {{Pulse::Kind::ricker, "ricker", "f, t", 2},
     {Pulse::Kind::tone_burst, "tone_burst", "f, cycles, t", 3}}};

/// A number, a name, an operation or a pulse.
using Term = std::variant<double, std::string, Operation, Pulse>;

/// Every name that may stand before a bracket.
std::vector<std::string> callable_names(const NamedSignals& signals);

/// An expression in postfix order, exactly as written. Throws InputError with the cause.
std::vector<Term> parse_formula(const ExpressionText& source, const NamedSignals& signals);

} // namespace kerf
