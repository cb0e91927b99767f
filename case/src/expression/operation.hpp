#pragma once

#include "expression/named_signal.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// A function that expressions can call: of one argument or of two.
struct Function {
  std::string_view name;
  double (*unary)(double) = nullptr;
  double (*binary)(double, double) = nullptr;
};

/// What an expression does with the values before it.
struct Operation {
  enum class Kind : std::uint8_t {
    negate,
    add,
    subtract,
    multiply,
    divide,
    power,
    less,
    less_equal,
    greater,
    greater_equal,
    equal,
    not_equal,
    both,
    either,
    minimum,
    maximum,
    select,
    call_unary,
    call_binary,
    call_signal
  };
  Kind kind = Kind::add;
  const Function* function = nullptr;          ///< Of a call.
  std::shared_ptr<const NamedSignal> signal{}; ///< Owned, as code outlives the case it came from.

  [[nodiscard]] std::size_t arity() const {
    if (kind == Kind::select) {
      return 3;
    }
    return kind == Kind::negate || kind == Kind::call_unary || kind == Kind::call_signal ? 1 : 2;
  }
  friend auto operator<=>(const Operation&, const Operation&) = default;
};

/// Each of these names stands for one operation.
const std::vector<std::string>& function_names();
bool is_function_name(std::string_view name);
Operation operation_named(std::string_view function_name);

/// A NaN passes through every operation, so that none hides it.
inline double unless_nan(double a, double b, double result) {
  return std::isunordered(a, b) ? std::numeric_limits<double>::quiet_NaN() : result;
}

/// Calls `use` with the operation's arithmetic, a callable of three values that ignores those
/// beyond its arity. A loop inside `use` is thus compiled once per operation, with no choice in it.
template <class Use>
[[gnu::always_inline]] inline void with_arithmetic(const Operation& operation, Use use) {
  const auto of_two = [&](auto f) { use([f](double a, double b, double) { return f(a, b); }); };
  const auto keeping_nan = [&](auto f) {
    of_two([f](double a, double b) { return unless_nan(a, b, static_cast<double>(f(a, b))); });
  };
  using enum Operation::Kind;
  // Most operations are one of these three, and a comparison is quicker than a table of jumps.
  if (operation.kind == multiply) {
    return of_two(std::multiplies());
  }
  if (operation.kind == add) {
    return of_two(std::plus());
  }
  if (operation.kind == subtract) {
    return of_two(std::minus());
  }
  switch (operation.kind) {
  case multiply:
  case add:
  case subtract:
    return; // done above
  case negate:
    return use([](double a, double, double) { return -a; });
  case divide:
    return of_two(std::divides());
  case power:
    return keeping_nan([](double a, double b) { return b == 2 ? a * a : std::pow(a, b); });
  case less:
    return keeping_nan(std::less());
  case less_equal:
    return keeping_nan(std::less_equal());
  case greater:
    return keeping_nan(std::greater());
  case greater_equal:
    return keeping_nan(std::greater_equal());
  case equal:
    return keeping_nan(std::equal_to());
  case not_equal:
    return keeping_nan(std::not_equal_to());
  case both:
    return of_two([](double a, double b) { return a == 0 ? 0 : unless_nan(a, b, b != 0 ? 1 : 0); });
  case either:
    return of_two(
        [](double a, double b) { return std::abs(a) > 0 ? 1 : unless_nan(a, b, b != 0 ? 1 : 0); });
  case minimum:
    return keeping_nan([](double a, double b) { return std::min(a, b); });
  case maximum:
    return keeping_nan([](double a, double b) { return std::max(a, b); });
  case select:
    return use([](double a, double b, double c) { return unless_nan(a, a, a != 0 ? b : c); });
  case call_unary:
    return use([f = operation.function->unary](double a, double, double) { return f(a); });
  case call_binary:
    return of_two(operation.function->binary);
  case call_signal:
    return use([&f = operation.signal->samples()](double a, double, double) { return f(a); });
  }
}

} // namespace kerf
