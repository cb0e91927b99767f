#include "expression/formula.hpp"

#include "expression/tokens.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <locale>
#include <sstream>
#include <utility>

namespace kerf {
namespace {

/// As in C, from the loosest; a sign binds less tightly than the power after it.
enum class Precedence : std::uint8_t { either, both, equality, order, sum, product, power };

struct InfixOperator {
  std::string_view symbol;
  Operation::Kind kind;
  Precedence precedence;
};

constexpr std::array<InfixOperator, 13> infix_operators{
    {{"||", Operation::Kind::either, Precedence::either},
     {"&&", Operation::Kind::both, Precedence::both},
     {"==", Operation::Kind::equal, Precedence::equality},
     {"!=", Operation::Kind::not_equal, Precedence::equality},
     {"<", Operation::Kind::less, Precedence::order},
     {"<=", Operation::Kind::less_equal, Precedence::order},
     {">", Operation::Kind::greater, Precedence::order},
     {">=", Operation::Kind::greater_equal, Precedence::order},
     {"+", Operation::Kind::add, Precedence::sum},
     {"-", Operation::Kind::subtract, Precedence::sum},
     {"*", Operation::Kind::multiply, Precedence::product},
     {"/", Operation::Kind::divide, Precedence::product},
     {"^", Operation::Kind::power, Precedence::power}}};

/// What the right side of an operator may hold without brackets. Only powers group to the right.
Precedence right_of(Precedence precedence) {
  return std::min(static_cast<Precedence>(static_cast<int>(precedence) + 1), Precedence::power);
}

std::string quoted_source(const ExpressionText& source) {
  constexpr std::size_t longest = 200;
  return fmt::format("{}: \"{}{}\"", source.origin, source.text.substr(0, longest),
                     source.text.size() > longest ? "..." : "");
}

/// Precedence climbing. Each method appends the terms of what it reads.
class FormulaParser {
public:
  FormulaParser(const ExpressionText& source, const NamedSignals& signals)
      : source_(source), signals_(signals), next_(token_at(source.text, 0)) {}

  std::vector<Term> parse() && {
    if (next_.kind == Token::Kind::end) {
      source_.refuse("it is empty");
    }
    read_choice();
    if (next_.kind != Token::Kind::end) {
      refuse_after_value("an operator");
    }
    return std::move(terms_);
  }

private:
  Token take() {
    return std::exchange(next_, token_at(source_.text, next_.start + next_.text.size()));
  }

  bool take_if(std::string_view symbol) {
    const bool is_there = next_.text == symbol;
    if (is_there) {
      take();
    }
    return is_there;
  }

  void expect(std::string_view symbol, std::string_view what) {
    if (!take_if(symbol)) {
      refuse_after_value(what);
    }
  }

  void append(const Operation& operation, std::size_t times = 1) {
    terms_.insert(terms_.end(), times, operation);
  }

  void descend() {
    if (++depth_ > max_expression_depth) {
      source_.refuse(fmt::format("it is nested deeper than the limit of {}; name its parts in "
                                 "[definitions]",
                                 max_expression_depth));
    }
  }

  /// a ? b : c ? d : e, in a loop, so that a long table of cases is not deep.
  void read_choice() {
    std::size_t choices = 0;
    for (read_infix(Precedence::either); take_if("?"); read_infix(Precedence::either)) {
      descend();
      read_choice();
      --depth_;
      expect(":", "the ':' of a '?'");
      ++choices;
    }
    append({Operation::Kind::select}, choices);
  }

  void read_infix(Precedence loosest) {
    descend();
    read_operand();
    for (bool after_order = false;;) {
      const auto* found = std::ranges::find(infix_operators, next_.text, &InfixOperator::symbol);
      if (found == infix_operators.end() || found->precedence < loosest) {
        break;
      }
      if (std::exchange(after_order, found->precedence == Precedence::order) && after_order) {
        source_.refuse("comparisons do not chain; write a < b && b < c");
      }
      take();
      read_infix(right_of(found->precedence));
      append({found->kind});
    }
    --depth_;
  }

  void read_operand() {
    if (next_.kind == Token::Kind::number) {
      read_number();
    } else if (next_.kind == Token::Kind::name) {
      const std::string_view name = take().text;
      if (take_if("(")) {
        read_call(name);
      } else {
        terms_.emplace_back(std::string(name));
      }
    } else if (take_if("(")) {
      read_choice();
      expect(")", "a closing parenthesis");
    } else if (take_if("-")) {
      read_infix(Precedence::power);
      append({Operation::Kind::negate});
    } else if (take_if("+")) {
      read_infix(Precedence::power);
    } else {
      refuse_next("a value");
    }
  }

  [[gnu::noinline]] void read_number() { // the stream would make each level of the stack large
    const std::string text(take().text);
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double number = 0;
    if (!(stream >> number)) {
      source_.refuse(fmt::format("the number {} is too large", text));
    }
    terms_.emplace_back(number);
  }

  void read_call(std::string_view name) {
    const auto signal = signals_.find(name);
    const auto* pulse = std::ranges::find(built_in_pulses, name, &Pulse::name);
    if (!is_function_name(name) && signal == signals_.end() && pulse == built_in_pulses.end()) {
      source_.refuse(fmt::format("'{}' is not a function (a product needs '*'); {}", name,
                                 suggestion(name, callable_names(signals_))));
    }
    std::size_t count = 0;
    do {
      read_choice();
      ++count;
    } while (take_if(","));
    expect(")", "a closing parenthesis");
    if (signal != signals_.end()) {
      append_call(name, {Operation::Kind::call_signal, nullptr, signal->second}, count);
    } else if (pulse == built_in_pulses.end()) {
      append_call(name, operation_named(name), count);
    } else if (count == pulse->arity) {
      terms_.emplace_back(*pulse);
    } else {
      source_.refuse(fmt::format("{}({}) takes {} arguments, not {}", name, pulse->parameters,
                                 pulse->arity, count));
    }
  }

  void append_call(std::string_view name, const Operation& operation, std::size_t count) {
    if (operation.kind == Operation::Kind::minimum || operation.kind == Operation::Kind::maximum) {
      append(operation, count - 1);
    } else if (count == operation.arity()) {
      append(operation);
    } else {
      source_.refuse(fmt::format("'{}' takes {}, not {}", name,
                                 operation.arity() == 1 ? "one argument" : "two arguments", count));
    }
  }

  /// Names the usual slips.
  [[noreturn]] void refuse_after_value(std::string_view expected) const {
    if (next_.text == "=") {
      source_.refuse("'=' is not an operator; compare with '=='");
    }
    if (next_.text == "**") {
      source_.refuse("a power is written with '^'");
    }
    if (next_.text == ",") {
      source_.refuse("a comma may only separate a function's arguments; decimals take a point");
    }
    const bool starts_value =
        next_.kind == Token::Kind::name || next_.kind == Token::Kind::number || next_.text == "(";
    refuse_next(expected, starts_value ? "; a product needs '*'" : "");
  }

  [[noreturn]] void refuse_next(std::string_view expected, std::string_view hint = "") const {
    source_.refuse(next_.kind == Token::Kind::end
                       ? fmt::format("expected {} at the end", expected)
                       : fmt::format("expected {} at character {}, but found '{}'{}", expected,
                                     next_.start + 1, next_.text, hint));
  }

  const ExpressionText& source_;
  const NamedSignals& signals_;
  Token next_;
  int depth_ = 0;
  std::vector<Term> terms_;
};

} // namespace

void ExpressionText::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", quoted_source(*this), cause));
}

std::string ExpressionText::not_finite(double value) const {
  return fmt::format("{} is {}", quoted_source(*this), std::isnan(value) ? "NaN" : "infinite");
}

std::vector<std::string> callable_names(const NamedSignals& signals) {
  std::vector<std::string> names = function_names();
  names.reserve(names.size() + built_in_pulses.size() + signals.size());
  for (const Pulse& pulse : built_in_pulses) {
    names.emplace_back(pulse.name);
  }
  for (const auto& [name, signal] : signals) {
    names.push_back(name);
  }
  return names;
}

std::vector<Term> parse_formula(const ExpressionText& source, const NamedSignals& signals) {
  if (source.text.size() > max_expression_length) {
    source.refuse(fmt::format("it has {} characters, and the limit is {}; name its parts in "
                              "[definitions]",
                              source.text.size(), max_expression_length));
  }
  if (const std::size_t null = source.text.find('\0'); null != std::string::npos) {
    ExpressionText{source.text.substr(0, null), source.origin}.refuse("a null character follows");
  }
  return FormulaParser(source, signals).parse();
}

} // namespace kerf
