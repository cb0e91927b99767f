#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_expression_length = 10'000;

/// What a formula does with the values before it. The alternatives that are not calls are the ones
/// worth doing in line.
struct Operation {
  enum class Kind : unsigned char { add, subtract, multiply, divide, select, call1, call2 };
  Kind kind = Kind::add;
  double (*unary)(double) = nullptr;
  double (*binary)(double, double) = nullptr;

  [[nodiscard]] std::size_t arity() const {
    if (kind == Kind::select) {
      return 3;
    }
    return kind == Kind::call1 ? 1 : 2;
  }
};

/// A number, a name or an operation.
using Term = std::variant<double, std::string, Operation>;

/// An expression in postfix order, exactly as written. Throws InputError with the cause.
std::vector<Term> parse_formula(const std::string& text);

bool is_function_name(const std::string& name);

} // namespace kerf
