#include "expression/pulse.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf {

Register emit_pulse(const Pulse& pulse, std::span<const Register> arguments, CodeBuilder& builder,
                    const ExpressionText& source) {
  for (const Register parameter : arguments.first(arguments.size() - 1)) {
    if (!builder.varies(parameter) && builder.value(parameter) <= 0) {
      source.refuse(fmt::format("in {}({}), all but t must be above 0, and one is {}", pulse.name,
                                pulse.parameters, builder.value(parameter)));
    }
  }
  using Kind = Operation::Kind;
  const auto apply = [&](Kind kind, Register a, Register b) {
    return builder.emit({{kind}, {a, b, b}});
  };
  const auto call = [&](std::string_view name, Register a) {
    return builder.emit({operation_named(name), {a, a, a}});
  };
  const auto times = [&](double factor, Register a) {
    return apply(Kind::multiply, builder.number(factor), a);
  };
  const auto squared = [&](Register a) { return apply(Kind::multiply, a, a); };

  const Register periods = apply(Kind::multiply, arguments.front(), arguments.back());
  const Register half_phase = times(std::numbers::pi, periods);
  if (pulse.kind == Pulse::Kind::ricker) {
    const Register square = squared(half_phase);
    const Register bell = call("exp", times(-1, square));
    const Register twice = times(2, square);
    return apply(Kind::multiply, apply(Kind::subtract, builder.number(1), twice), bell);
  }
  const Register cycles = arguments[1];
  const Register zero = builder.number(0);
  const Register window = squared(call("sin", apply(Kind::divide, half_phase, cycles)));
  const Register burst = apply(Kind::multiply, window, call("sin", times(2, half_phase)));
  const Register has_begun = apply(Kind::greater, periods, zero);
  const Register is_on = apply(Kind::both, has_begun, apply(Kind::less, periods, cycles));
  return builder.emit({{Kind::select}, {is_on, burst, zero}});
}

} // namespace kerf
