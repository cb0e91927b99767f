#include "common/expression.hpp"

#include "common/spelling.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <set>
#include <tuple>

namespace kerf {

/// A place in the array of values that one evaluation works on.
using Register = std::uint32_t;

struct Instruction {
  Operation operation;
  std::array<Register, 3> operands{};
  Register result = 0;
};

namespace {

inline double result_of(const Instruction& instruction, const double* registers) {
  const double a = registers[instruction.operands[0]];
  const double b = registers[instruction.operands[1]];
  switch (instruction.operation.kind) {
  case Operation::Kind::add:
    return a + b;
  case Operation::Kind::subtract:
    return a - b;
  case Operation::Kind::multiply:
    return a * b;
  case Operation::Kind::divide:
    return a / b;
  case Operation::Kind::select:
    if (std::isnan(a)) {
      return a;
    }
    return a != 0 ? b : registers[instruction.operands[2]];
  case Operation::Kind::call1:
    return instruction.operation.unary(a);
  case Operation::Kind::call2:
    break;
  }
  return instruction.operation.binary(a, b);
}

std::string quoted_source(const ExpressionText& source) {
  constexpr std::size_t longest = 200;
  return fmt::format("{}: \"{}{}\"", source.origin, source.text.substr(0, longest),
                     source.text.size() > longest ? "..." : "");
}

[[noreturn]] void refuse_expression(const ExpressionText& source, const std::string& cause) {
  throw InputError(fmt::format("{}: {}", quoted_source(source), cause));
}

std::vector<Term> parse_source(const ExpressionText& source) {
  try {
    return parse_formula(source.text);
  } catch (const InputError& error) {
    refuse_expression(source, error.what());
  }
}

std::string not_finite(const ExpressionText& source, double value) {
  return fmt::format("{} is {}", quoted_source(source), std::isnan(value) ? "NaN" : "infinite");
}

bool is_coordinate(const std::string& name) { return name == "x" || name == "y" || name == "t"; }

bool is_identifier(const std::string& name) {
  const auto letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name.front())) == 0 &&
         std::ranges::all_of(name, letter);
}

} // namespace

/// Straight-line code: both sides of `?:` are computed, and one is kept.
struct Expressions::Code {
  std::vector<ExpressionText> sources;
  std::vector<std::string> variables; ///< In the first registers.
  std::vector<double> registers;      ///< With the constants filled in.
  std::vector<Instruction> instructions;
  std::vector<Register> results;
  std::vector<Register> variables_read;
  std::vector<Register> constants_read;
  std::vector<std::string> names_used;
  bool is_constant = true;

  void run(std::span<const double> arguments, std::span<double> values, double* work) const {
    // One by one, as a load stalls on a value that a block copy has only just stored.
    for (const Register variable : variables_read) {
      work[variable] = arguments[variable];
    }
    for (const Register constant : constants_read) {
      work[constant] = registers[constant];
    }
    for (const Instruction& instruction : instructions) {
      work[instruction.result] = result_of(instruction, work);
    }
    for (std::size_t k = 0; k < results.size(); ++k) {
      values[k] = work[results[k]];
      if (!std::isfinite(values[k])) {
        refuse(sources[k], values[k], arguments);
      }
    }
  }

  [[noreturn]] void refuse(const ExpressionText& source, double value,
                           std::span<const double> arguments) const {
    std::string message = not_finite(source, value);
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      message += fmt::format("{} {} = {:.12g}", k == 0 ? " at" : ",", variables[k], arguments[k]);
    }
    throw InputError(message);
  }
};

class Expressions::Compiler {
public:
  Compiler(std::vector<std::string> variables, const Scope& scope) : scope_(scope) {
    for (const std::string& variable : variables) {
      variables_.emplace(variable, new_register(0, true));
    }
    code_.variables = std::move(variables);
    named_.emplace("pi", number(std::numbers::pi));
  }

  void add_result(const ExpressionText& source) {
    const Register result = compile(parse_source(source), source);
    code_.sources.push_back(source);
    code_.results.push_back(result);
    code_.is_constant = code_.is_constant && !varies_[result];
  }

  /// The register of a name that `user` mentions.
  Register lookup(const std::string& name, const ExpressionText& user) {
    // A variable hides a constant of its name, but not from the definitions written with that.
    if (variables_.contains(name) && (open_.empty() || !scope_.names().contains(name))) {
      return variables_.at(name);
    }
    if (const auto known = named_.find(name); known != named_.end()) {
      return known->second;
    }
    const auto found = scope_.names().find(name);
    if (found == scope_.names().end()) {
      refuse_unknown(name, user);
    }
    const Scope::Named& named = found->second;
    const Register result = named.value ? number(*named.value) : expand(name, named);
    code_.names_used.push_back(name);
    return named_[name] = result;
  }

  [[nodiscard]] double value(Register constant) const { return code_.registers[constant]; }

  Code finish() {
    std::set<Register> read(code_.results.begin(), code_.results.end());
    for (const Instruction& instruction : code_.instructions) {
      read.insert(instruction.operands.begin(), instruction.operands.end());
    }
    for (const Register place : read) {
      if (place < code_.variables.size()) {
        code_.variables_read.push_back(place);
      } else if (!varies_[place]) {
        code_.constants_read.push_back(place);
      }
    }
    return std::move(code_);
  }

private:
  Register expand(const std::string& name, const Scope::Named& named) {
    if (const auto start = std::ranges::find(open_, name); start != open_.end()) {
      refuse_expression(named.source, fmt::format("it is defined by itself: {} -> {}",
                                                  fmt::join(start, open_.end(), " -> "), name));
    }
    open_.push_back(name);
    const Register result = compile(named.terms, named.source);
    open_.pop_back();
    if (named.kind == Scope::Kind::constant && varies_[result]) {
      refuse_expression(named.source,
                        "a constant cannot depend on x, y or t; move it to [definitions]");
    }
    if (named.kind == Scope::Kind::constant && !std::isfinite(value(result))) {
      throw InputError(not_finite(named.source, value(result)));
    }
    return result;
  }

  [[noreturn]] void refuse_unknown(const std::string& name, const ExpressionText& user) const {
    if (is_coordinate(name)) {
      // A definition is at fault only through the expression that uses it.
      const std::string through =
          open_.empty() ? "" : fmt::format(" (through '{}')", open_.front());
      refuse_expression(*outermost_, fmt::format("this key cannot depend on {}{}", name, through));
    }
    if (is_function_name(name)) {
      refuse_expression(user, fmt::format("the function '{}' needs brackets", name));
    }
    std::vector<std::string> valid = code_.variables;
    valid.emplace_back("pi");
    for (const auto& [other, named] : scope_.names()) {
      valid.push_back(other);
    }
    refuse_expression(user, fmt::format("unknown name '{}'; {}", name, suggestion(name, valid)));
  }

  Register compile(const std::vector<Term>& terms, const ExpressionText& source) {
    if (open_.empty()) {
      outermost_ = &source;
    }
    std::vector<Register> stack;
    for (const Term& term : terms) {
      if (const auto* literal = std::get_if<double>(&term)) {
        stack.push_back(number(*literal));
      } else if (const auto* name = std::get_if<std::string>(&term)) {
        stack.push_back(lookup(*name, source));
      } else {
        Instruction instruction{std::get<Operation>(term)};
        const std::size_t arity = instruction.operation.arity();
        instruction.operands.fill(stack.back());
        std::ranges::copy(std::span(stack).last(arity), instruction.operands.begin());
        stack.resize(stack.size() - arity);
        stack.push_back(emit(instruction));
      }
    }
    return stack.back();
  }

  Register emit(Instruction instruction) {
    if (std::ranges::none_of(instruction.operands, [&](Register r) { return bool{varies_[r]}; })) {
      return number(result_of(instruction, code_.registers.data()));
    }
    const Operation& operation = instruction.operation;
    const auto [place, is_new] = computed_.try_emplace(
        {operation.kind, std::bit_cast<std::uintptr_t>(operation.unary),
         std::bit_cast<std::uintptr_t>(operation.binary), instruction.operands});
    if (is_new) {
      place->second = instruction.result = new_register(0, true);
      code_.instructions.push_back(instruction);
    }
    return place->second;
  }

  Register number(double constant) {
    const auto [place, is_new] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(constant));
    if (is_new) {
      place->second = new_register(constant, false);
    }
    return place->second;
  }

  Register new_register(double content, bool varies) {
    code_.registers.push_back(content);
    varies_.push_back(varies);
    return static_cast<Register>(varies_.size() - 1);
  }

  using Computation =
      std::tuple<Operation::Kind, std::uintptr_t, std::uintptr_t, std::array<Register, 3>>;

  const Scope& scope_;
  Code code_;
  std::vector<bool> varies_;
  std::map<std::string, Register> variables_;
  std::map<std::string, Register> named_;
  std::map<std::uint64_t, Register> numbers_;
  std::map<Computation, Register> computed_;
  std::vector<std::string> open_; ///< The names being expanded, outermost first.
  const ExpressionText* outermost_ = nullptr;
};

Expressions::Expressions(const std::vector<ExpressionText>& sources,
                         std::vector<std::string> variables, const Scope& scope) {
  Compiler compiler(std::move(variables), scope);
  for (const ExpressionText& source : sources) {
    compiler.add_result(source);
  }
  code_ = std::make_shared<const Code>(compiler.finish());
}

void Expressions::operator()(std::span<const double> arguments, std::span<double> values) const {
  constexpr std::size_t most_on_stack = 1024;
  if (code_->registers.size() <= most_on_stack) {
    std::array<double, most_on_stack> work; // filled by `run`
    code_->run(arguments, values, work.data());
  } else {
    std::vector<double> work(code_->registers.size());
    code_->run(arguments, values, work.data());
  }
}

double Expressions::operator()(std::span<const double> arguments) const {
  double value = 0;
  (*this)(arguments, {&value, 1});
  return value;
}

const std::vector<std::string>& Expressions::names_used() const { return code_->names_used; }
bool Expressions::is_constant() const { return code_->is_constant; }

void Scope::add(const std::string& name, Kind kind, const ExpressionText& source) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}", source.origin, cause));
  };
  if (!is_identifier(name)) {
    refuse("a name is made of letters, digits and '_', and does not start with a digit");
  }
  if (is_coordinate(name) || name == "pi" || is_function_name(name) || names_.contains(name)) {
    refuse(fmt::format("'{}' already has a meaning; choose another name", name));
  }
  if (names_.size() == max_named_expressions) {
    refuse(fmt::format("the limit is {} constants and definitions", max_named_expressions));
  }
  names_.emplace(name, Named{kind, source, parse_source(source), std::nullopt});
}

void Scope::resolve() {
  Expressions::Compiler compiler({"x", "y", "t"}, *this);
  for (auto& [name, named] : names_) {
    const Register result = compiler.lookup(name, named.source);
    if (named.kind == Kind::constant) {
      named.value = compiler.value(result);
    }
  }
}

double Scope::constant(const ExpressionText& source) const {
  return Expressions({source}, {}, *this)({});
}

} // namespace kerf
