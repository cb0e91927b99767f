#include "expression/interval.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <unordered_map>

// Rounding never reverses an order, so the four basic operations take an interval's ends to the
// ends of the computed results. Library functions may be some ulps off, and get a margin. Except
// where a condition decides, the rules leave it to `enclose` to pass on a NaN. Where a function is
// smooth, its interval must shrink with the argument's, or the solver searches for a hidden
// feature.

namespace kerf {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr Interval anything{-endless, endless, true};

bool holds_zero(Interval a) { return a.lower <= 0 && a.upper >= 0; }
bool is_zero(Interval a) { return a.lower == 0 && a.upper == 0; }
bool is_bounded(Interval a) { return std::isfinite(a.lower) && std::isfinite(a.upper); }

Interval spanning(double a, double b) { return {std::min(a, b), std::max(a, b)}; }

Interval joined(Interval a, Interval b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper), a.may_be_nan || b.may_be_nan};
}

/// A zero stays one.
Interval with_margin(Interval a) {
  constexpr double margin = 16 * std::numeric_limits<double>::epsilon();
  return {a.lower * (a.lower > 0 ? 1 - margin : 1 + margin),
          a.upper * (a.upper > 0 ? 1 + margin : 1 - margin), a.may_be_nan};
}

Interval absolute(Interval a) {
  const Interval ends = spanning(std::abs(a.lower), std::abs(a.upper));
  return {holds_zero(a) ? 0 : ends.lower, ends.upper};
}

/// For a function that is monotonic in each argument.
template <class F> Interval over_corners(Interval a, Interval b, F f) {
  if (!is_bounded(a) || !is_bounded(b)) {
    return anything;
  }
  return joined(spanning(f(a.lower, b.lower), f(a.lower, b.upper)),
                spanning(f(a.upper, b.lower), f(a.upper, b.upper)));
}

Interval truth(bool always, bool never) { return {always ? 1.0 : 0.0, never ? 0.0 : 1.0}; }

Interval power_of(Interval base, Interval exponent) {
  const bool fixed = exponent.lower == exponent.upper;
  const bool whole = fixed && exponent.lower == std::round(exponent.lower);
  if ((holds_zero(base) && exponent.lower < 0) || (base.lower < 0 && !fixed) || !is_bounded(base)) {
    return anything;
  }
  const bool undefined = !whole && base.lower < 0;
  if (undefined) {
    base = {0, std::max(base.upper, 0.0)};
  } else if (whole && std::fmod(exponent.lower, 2) == 0) {
    base = absolute(base);
  }
  Interval result = over_corners(base, exponent, [](double a, double b) { return std::pow(a, b); });
  result.may_be_nan = result.may_be_nan || undefined;
  return with_margin(result);
}

/// Of a function between −1 and 1 with its crests at `crest` + 2πk.
Interval wave_of(double (*f)(double), double crest, Interval a) {
  constexpr double largest_resolved = 1e9;
  constexpr double slack = 1e-6; // of a turn, for the rounding of such arguments
  if (!(absolute(a).upper < largest_resolved)) {
    return {-1, 1, !is_bounded(a)};
  }
  const auto reaches = [&](double phase) {
    const auto turns = [&](double x) { return (x - phase) / (2 * std::numbers::pi); };
    return std::floor(turns(a.upper) + slack) >= turns(a.lower) - slack;
  };
  const Interval ends = with_margin(spanning(f(a.lower), f(a.upper)));
  return {reaches(crest + std::numbers::pi) ? -1 : ends.lower, reaches(crest) ? 1 : ends.upper};
}

Interval tangent_of(Interval a) {
  constexpr double largest = 1e19; // no double is closer to a pole
  if (a.upper - a.lower < 1 && !holds_zero(wave_of(std::cos, 0, a))) {
    return with_margin(spanning(std::tan(a.lower), std::tan(a.upper)));
  }
  return {-largest, largest, !is_bounded(a)};
}

Interval angle_of(Interval y, Interval x) {
  if (is_bounded(y) && is_bounded(x) && (x.lower > 0 || !holds_zero(y))) { // off the branch cut
    return with_margin(over_corners(y, x, [](double b, double a) { return std::atan2(b, a); }));
  }
  return with_margin({-std::numbers::pi, std::numbers::pi});
}

/// Neither J nor its second derivative exceeds 1, so it stays near its chord.
Interval bessel_of(double (*f)(double, double), Interval order, Interval a) {
  constexpr double rounding = 1e-12;
  if (order.lower != order.upper || std::isnan(f(order.lower, 0)) || !is_bounded(a)) {
    return anything;
  }
  const Interval chord = spanning(f(order.lower, a.lower), f(order.lower, a.upper));
  const double sag = (a.upper - a.lower) * (a.upper - a.lower) / 8 + rounding;
  return {std::max(chord.lower - sag, -1.0), std::min(chord.upper + sag, 1.0)};
}

Interval remainder_of(double (*f)(double, double), Interval a, Interval b) {
  if (holds_zero(b) || !std::isfinite(absolute(a).upper / absolute(b).lower) || !is_bounded(b)) {
    return anything;
  }
  if (const Interval quotient = over_corners(a, b, std::divides());
      std::floor(quotient.lower) == std::floor(quotient.upper)) {
    return over_corners(a, b, f);
  }
  const double slack =
      4 * std::numeric_limits<double>::epsilon() * (absolute(a).upper + absolute(b).upper);
  return {std::min(b.lower, 0.0) - slack, std::max(b.upper, 0.0) + slack};
}

using CallRule = std::function<Interval(Interval, Interval)>;

/// A function without a rule may give anything.
std::unordered_map<const Function*, CallRule> call_rules() {
  std::unordered_map<const Function*, CallRule> rules;
  const auto named = [](std::string_view name) { return operation_named(name).function; };
  const auto monotonic = [&](std::initializer_list<std::string_view> names, Interval domain) {
    for (const std::string_view name : names) {
      rules[named(name)] = [f = named(name)->unary, domain](Interval a, Interval) {
        Interval result = spanning(f(std::clamp(a.lower, domain.lower, domain.upper)),
                                   f(std::clamp(a.upper, domain.lower, domain.upper)));
        result.may_be_nan = a.lower < domain.lower || a.upper > domain.upper;
        return with_margin(result);
      };
    }
  };
  monotonic({"asinh", "atan", "cbrt", "erf", "erfc", "exp", "sinh", "tanh"}, {-endless, endless});
  monotonic({"ln", "log", "log10", "log2", "sqrt"}, {0, endless});
  monotonic({"acos", "asin", "atanh"}, {-1, 1});
  monotonic({"acosh"}, {1, endless});
  // These are exact, and a margin would spoil the zero of 1 − sign(x).
  for (const std::string_view name : {"ceil", "floor", "rint", "round", "sign"}) {
    rules[named(name)] = [f = named(name)->unary](Interval a, Interval) {
      return spanning(f(a.lower), f(a.upper));
    };
  }
  rules[named("tanh")] = [rule = rules[named("tanh")]](Interval a, Interval b) {
    constexpr double saturated = 22; // so that 1 − tanh(x) ends
    const Interval result = rule(a, b);
    return Interval{a.lower > saturated ? 1 : std::max(result.lower, -1.0),
                    a.upper < -saturated ? -1 : std::min(result.upper, 1.0)};
  };
  rules[named("abs")] = [](Interval a, Interval) { return absolute(a); };
  rules[named("cosh")] = [](Interval a, Interval) {
    return with_margin({std::cosh(absolute(a).lower), std::cosh(absolute(a).upper)});
  };
  rules[named("sin")] = [](Interval a, Interval) {
    return wave_of(std::sin, std::numbers::pi / 2, a);
  };
  rules[named("cos")] = [](Interval a, Interval) { return wave_of(std::cos, 0, a); };
  rules[named("tan")] = [](Interval a, Interval) { return tangent_of(a); };
  rules[named("atan2")] = angle_of;
  rules[named("hypot")] = [](Interval a, Interval b) {
    return with_margin({std::hypot(absolute(a).lower, absolute(b).lower),
                        std::hypot(absolute(a).upper, absolute(b).upper)});
  };
  rules[named("besselj")] = std::bind_front(bessel_of, named("besselj")->binary);
  rules[named("mod")] = std::bind_front(remainder_of, named("mod")->binary);
  return rules;
}

Interval strict_rule(const Instruction& instruction, Interval a, Interval b) {
  using enum Operation::Kind;
  const bool apart = a.upper < b.lower || b.upper < a.lower;
  const bool same = a.lower == b.upper && a.upper == b.lower;
  switch (instruction.operation.kind) {
  case negate:
    return {-a.upper, -a.lower};
  case add:
    return over_corners(a, b, std::plus());
  case subtract:
    return over_corners(a, b, std::minus());
  case multiply:
    return instruction.operands[0] == instruction.operands[1]
               ? over_corners(absolute(a), absolute(a), std::multiplies())
               : over_corners(a, b, std::multiplies());
  case divide:
    return holds_zero(b) ? anything : over_corners(a, b, std::divides());
  case power:
    return power_of(a, b);
  case less:
    return truth(a.upper < b.lower, a.lower >= b.upper);
  case less_equal:
    return truth(a.upper <= b.lower, a.lower > b.upper);
  case greater:
    return truth(a.lower > b.upper, a.upper <= b.lower);
  case greater_equal:
    return truth(a.lower >= b.upper, a.upper < b.lower);
  case equal:
    return truth(same, apart);
  case not_equal:
    return truth(apart, same);
  case minimum:
    return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
  case maximum:
    return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
  case call_signal: {
    const auto [lower, upper] = instruction.operation.signal->samples().range(a.lower, a.upper);
    return {lower, upper};
  }
  default:
    static const auto rules = call_rules();
    const auto rule = rules.find(instruction.operation.function);
    // hypot(∞, NaN) is ∞.
    const bool may_hide_nan =
        instruction.operation.kind == call_binary && (a.may_be_nan || b.may_be_nan);
    return rule == rules.end() || may_hide_nan ? anything : rule->second(a, b);
  }
}

Interval chosen(Interval condition, Interval yes, Interval no) {
  Interval result = joined(yes, no);
  if (is_zero(condition) || !holds_zero(condition)) {
    result = is_zero(condition) ? no : yes;
  }
  result.may_be_nan = result.may_be_nan || condition.may_be_nan;
  return result;
}

Interval enclose(const Instruction& instruction, Interval a, Interval b, Interval c) {
  constexpr Interval yes{1, 1};
  constexpr Interval no{0, 0};
  switch (instruction.operation.kind) {
  case Operation::Kind::select:
    return chosen(a, b, c);
  case Operation::Kind::both:
    return chosen(a, chosen(b, yes, no), no);
  case Operation::Kind::either:
    return chosen(a, yes, chosen(b, yes, no));
  default:
    Interval result = strict_rule(instruction, a, b);
    result.may_be_nan = result.may_be_nan || a.may_be_nan || b.may_be_nan;
    return result;
  }
}

} // namespace

double Interval::magnitude() const { return may_be_nan ? endless : absolute(*this).upper; }

void extend_intervals(const Code& code, std::vector<Interval>& intervals) {
  const std::size_t known = intervals.size();
  for (const double constant : std::span(code.registers).subspan(known)) {
    intervals.push_back(std::isnan(constant) ? anything : Interval{constant, constant});
  }
  const auto first = std::ranges::lower_bound(code.instructions, known, {}, &Instruction::result);
  for (const Instruction& instruction : std::span(first, code.instructions.end())) {
    const auto [a, b, c] = instruction.operands;
    intervals[instruction.result] = enclose(instruction, intervals[a], intervals[b], intervals[c]);
  }
}

} // namespace kerf
