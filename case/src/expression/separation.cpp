#include "expression/separation.hpp"

#include "expression/code_builder.hpp"
#include "expression/expression.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace kerf {
namespace {

/// A value that the code takes, and so no more than its peak.
double largest_sample(const Code& code, std::span<const Interval> variables) {
  constexpr int samples = 1024;
  const Expressions function{Code(code)};
  std::vector<double> arguments(variables.size());
  double largest = 0;
  for (int sample = 0; sample < samples; ++sample) {
    for (std::size_t k = 0; k < variables.size(); ++k) {
      const double turns = sample * std::pow(0.8191725133961645, k + 1); // spreads them evenly
      arguments[k] = std::lerp(variables[k].lower, variables[k].upper, turns - std::floor(turns));
    }
    const double value = std::abs(function(arguments));
    largest = std::isfinite(value) ? std::max(largest, value) : largest;
  }
  return largest;
}

class Separator {
public:
  Separator(const Code& code, Register variable, std::span<const Interval> variables,
            std::size_t most_terms)
      : code_(code), variable_(variable), variables_(variables), most_terms_(most_terms),
        graph_(code.variables), root_(graph_.copy(code, code.results[0])), one_(graph_.number(1)),
        zero_(graph_.number(0)), intervals_(variables.begin(), variables.end()) {}

  std::optional<std::vector<Factors>> factors() {
    for (const Instruction& instruction : std::vector(graph_.code().instructions)) {
      if (is_mixed(instruction.result)) {
        mixed_.emplace(instruction.result, Mixed{instruction, split(instruction)});
      }
    }
    const Sum sum = unless_zero(root_);
    if (!sum || (multiplied_out_ && cancels(*sum))) {
      return std::nullopt;
    }
    std::vector<Factors> list;
    for (const auto [rest, alone] : *sum) {
      list.push_back({code_for(graph_.code(), rest), code_for(graph_.code(), alone)});
    }
    return list;
  }

private:
  using Kind = Operation::Kind;
  struct Product {
    Register rest, alone;
  };
  using Products = std::vector<Product>;
  using Sum = std::optional<Products>; ///< Nothing for what does not separate.
  struct Mixed {
    Instruction instruction;
    Sum sum;
  };

  [[nodiscard]] bool has_variable(Register place) const {
    return graph_.code().depends_on[place][variable_];
  }
  [[nodiscard]] bool is_mixed(Register place) const {
    return has_variable(place) && graph_.code().depends_on[place].count() > 1;
  }
  [[nodiscard]] Sum sum_of(Register place) const {
    if (is_mixed(place)) {
      return mixed_.at(place).sum;
    }
    return Products{has_variable(place) ? Product{one_, place} : Product{place, one_}};
  }
  [[nodiscard]] Sum unless_zero(Register place) const {
    return place == zero_ ? Products() : sum_of(place);
  }
  Interval interval_of(Register place) {
    extend_intervals(graph_.code(), intervals_);
    return intervals_[place];
  }

  Register apply(Kind kind, Register a, Register b) { return graph_.emit({{kind}, {a, b, b}}); }
  Register call(std::string_view name, Register a) {
    return graph_.emit({operation_named(name), {a, a, a}});
  }
  Register times(Register a, Register b) {
    if (a == one_ || b == one_) {
      return a == one_ ? b : a;
    }
    return apply(Kind::multiply, std::min(a, b), std::max(a, b));
  }

  /// Products with a factor in common become one.
  Sum added(Sum sum, const Sum& other) {
    if (!sum || !other) {
      return std::nullopt;
    }
    for (const auto [rest, alone] : *other) {
      if (const auto like = std::ranges::find(*sum, alone, &Product::alone); like != sum->end()) {
        like->rest = apply(Kind::add, like->rest, rest);
      } else if (const auto same = std::ranges::find(*sum, rest, &Product::rest);
                 same != sum->end() && graph_.varies(rest)) {
        same->alone = apply(Kind::add, same->alone, alone);
      } else {
        sum->push_back({rest, alone});
      }
    }
    return sum->size() <= most_terms_ ? sum : std::nullopt;
  }

  template <class Change> static Sum changed(Sum sum, const Change& change) {
    if (sum) {
      std::ranges::transform(*sum, sum->begin(), change);
    }
    return sum;
  }

  Sum negated(const Sum& sum) {
    return changed(sum, [&](Product term) {
      return Product{apply(Kind::negate, term.rest, term.rest), term.alone};
    });
  }

  Sum multiplied(const Sum& first, const Sum& second) {
    if (!first || !second || first->size() * second->size() > 4 * most_terms_) {
      return std::nullopt;
    }
    multiplied_out_ = multiplied_out_ || (first->size() > 1 && second->size() > 1);
    Sum sum = Products();
    for (const Product a : *first) {
      sum = added(sum, changed(second, [&](Product b) {
                    return Product{times(a.rest, b.rest), times(a.alone, b.alone)};
                  }));
    }
    return sum;
  }

  Sum divided(const Sum& sum, const Sum& divisor) {
    if (!divisor || divisor->size() != 1) {
      return std::nullopt;
    }
    const auto over = [&](Register a, Register b) {
      return b == one_ ? a : apply(Kind::divide, a, b);
    };
    return changed(sum, [&, by = divisor->front()](Product term) {
      return Product{over(term.rest, by.rest), over(term.alone, by.alone)};
    });
  }

  Sum raised(const Sum& base, Register exponent) {
    constexpr double highest = 8;
    const double count = graph_.value(exponent);
    if (!base || graph_.varies(exponent) || count != std::round(count) || count == 0 ||
        std::abs(count) > highest) {
      return std::nullopt;
    }
    Sum power = base;
    for (int k = 1; k < std::abs(count); ++k) {
      power = multiplied(power, base);
    }
    return count > 0 ? power : divided(sum_of(one_), power);
  }

  /// The two parts of a sum a + b, where b is in the variable alone and a is free of it.
  std::optional<std::pair<Register, Register>> summands(const Sum& sum) {
    if (!sum) {
      return std::nullopt;
    }
    std::pair parts{zero_, zero_};
    for (const auto [rest, alone] : *sum) {
      if (graph_.varies(rest) && graph_.varies(alone)) {
        return std::nullopt;
      }
      Register& part = graph_.varies(alone) ? parts.second : parts.first;
      part = part == zero_ ? times(rest, alone) : apply(Kind::add, part, times(rest, alone));
    }
    return parts;
  }

  Sum of_function(std::string_view name, const Sum& argument) {
    const auto parts = summands(argument);
    if (!parts) {
      return std::nullopt;
    }
    const Register a = parts->first;
    const Register b = parts->second;
    const auto product = [&](std::string_view of_a, std::string_view of_b) {
      return Sum(Products{{call(of_a, a), call(of_b, b)}});
    };
    if (name == "sin") {
      return added(product("sin", "cos"), product("cos", "sin"));
    }
    if (name == "cos") {
      return added(product("cos", "cos"), negated(product("sin", "sin")));
    }
    // Then neither factor overflows, and one underflows only if the product all but does.
    constexpr double largest_exponent = 40;
    if (name == "exp" && std::max(interval_of(a).upper, interval_of(b).upper) <= largest_exponent) {
      return product("exp", "exp");
    }
    return std::nullopt;
  }

  /// The condition goes into the factor on its side as a `?:`, so that it still hides a NaN there.
  Sum gated(const Sum& sum, Register condition, bool holds) {
    return changed(sum, [&](Product term) {
      Register& factor = has_variable(condition) ? term.alone : term.rest;
      factor = graph_.emit(
          {{Kind::select}, {condition, holds ? factor : zero_, holds ? zero_ : factor}});
      return term;
    });
  }

  Sum branched(Register condition, const Sum& yes, const Sum& no) {
    if (!graph_.varies(condition) && !std::isnan(graph_.value(condition))) {
      return graph_.value(condition) != 0 ? yes : no;
    }
    if (!is_mixed(condition)) {
      return added(gated(yes, condition, true), gated(no, condition, false));
    }
    constexpr int most_branches = 1000; // conditions that share parts could take for ever
    const Instruction& instruction = mixed_.at(condition).instruction;
    const Kind kind = instruction.operation.kind;
    if ((kind != Kind::both && kind != Kind::either) || ++branches_ > most_branches) {
      return std::nullopt;
    }
    const Sum second = branched(instruction.operands[1], yes, no);
    return kind == Kind::both ? branched(instruction.operands[0], second, no)
                              : branched(instruction.operands[0], yes, second);
  }

  Sum split(const Instruction& instruction) {
    const auto [a, b, c] = instruction.operands;
    switch (instruction.operation.kind) {
    case Kind::negate:
      return negated(sum_of(a));
    case Kind::add:
      return added(sum_of(a), sum_of(b));
    case Kind::subtract:
      return added(sum_of(a), negated(sum_of(b)));
    case Kind::multiply:
      return multiplied(sum_of(a), sum_of(b));
    case Kind::divide:
      return divided(sum_of(a), sum_of(b));
    case Kind::power:
      return raised(sum_of(a), b);
    case Kind::select:
      return branched(a, unless_zero(b), unless_zero(c));
    case Kind::both:
      return branched(a, branched(b, sum_of(one_), Products()), Products());
    case Kind::either:
      return branched(a, sum_of(one_), branched(b, sum_of(one_), Products()));
    case Kind::call_unary:
      return of_function(instruction.operation.function->name, sum_of(a));
    default:
      return std::nullopt;
    }
  }

  /// Multiplying out (x − t)⁸ gives terms that can be far larger than their sum.
  bool cancels(const Products& terms) {
    constexpr double most_loss = 32;
    double total = 0;
    for (const auto [rest, alone] : terms) {
      total += interval_of(rest).magnitude() * interval_of(alone).magnitude();
    }
    return !(total <= most_loss * largest_sample(code_, variables_));
  }

  const Code& code_;
  Register variable_;
  std::span<const Interval> variables_;
  std::size_t most_terms_;
  CodeBuilder graph_;
  Register root_, one_, zero_;
  std::vector<Interval> intervals_;
  std::map<Register, Mixed> mixed_; ///< What depends on the variable and on others.
  bool multiplied_out_ = false;
  int branches_ = 0;
};

} // namespace

std::optional<std::vector<Factors>> separate(const Code& code, Register result, Register variable,
                                             std::span<const Interval> variables,
                                             std::size_t most_terms) {
  constexpr std::size_t most_instructions = 2000; // each may turn into hundreds
  const Code needed = code_for(code, result);
  if (needed.instructions.size() > most_instructions) {
    return std::nullopt;
  }
  return Separator(needed, variable, variables, most_terms).factors();
}

} // namespace kerf
