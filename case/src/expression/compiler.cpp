#include "expression/compiler.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <numbers>
#include <set>

namespace kerf {

Compiler::Compiler(std::vector<std::string> variables, const Scope& scope) : scope_(scope) {
  for (std::size_t k = 0; k < variables.size(); ++k) {
    variables_.emplace(variables[k], new_register(0, VariableSet().set(k)));
  }
  code_.variables = std::move(variables);
  named_.emplace("pi", number(std::numbers::pi));
}

void Compiler::add_result(const ExpressionText& source) {
  code_.results.push_back(compile(parse_formula(source), source));
  code_.sources.push_back(source);
}

Register Compiler::lookup(const std::string& name, const ExpressionText& user) {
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

Code Compiler::finish() && {
  std::set<Register> read(code_.results.begin(), code_.results.end());
  for (const Instruction& instruction : code_.instructions) {
    read.insert(instruction.operands.begin(), instruction.operands.end());
  }
  for (const Register place : read) {
    if (place < code_.variables.size()) {
      code_.variables_read.push_back(place);
    } else if (!varies(place)) {
      code_.constants_read.emplace_back(place, value(place));
    }
  }
  return std::move(code_);
}

Register Compiler::expand(const std::string& name, const Scope::Named& named) {
  if (const auto start = std::ranges::find(open_, name); start != open_.end()) {
    named.source.refuse(fmt::format("it is defined by itself: {} -> {}",
                                    fmt::join(start, open_.end(), " -> "), name));
  }
  open_.push_back(name);
  const Register result = compile(named.terms, named.source);
  open_.pop_back();
  if (named.kind == Scope::Kind::constant && varies(result)) {
    named.source.refuse("a constant cannot depend on x, y or t; move it to [definitions]");
  }
  if (named.kind == Scope::Kind::constant && !std::isfinite(value(result))) {
    throw InputError(named.source.not_finite(value(result)));
  }
  return result;
}

void Compiler::refuse_unknown(const std::string& name, const ExpressionText& user) const {
  if (is_coordinate(name)) {
    // A definition is at fault only through the expression that uses it.
    const std::string through = open_.empty() ? "" : fmt::format(" (through '{}')", open_.front());
    outermost_->refuse(fmt::format("this key cannot depend on {}{}", name, through));
  }
  if (is_function_name(name)) {
    user.refuse(fmt::format("the function '{}' needs brackets", name));
  }
  std::vector<std::string> valid = code_.variables;
  valid.emplace_back("pi");
  for (const auto& [other, named] : scope_.names()) {
    valid.push_back(other);
  }
  user.refuse(fmt::format("unknown name '{}'; {}", name, suggestion(name, valid)));
}

Register Compiler::compile(const std::vector<Term>& terms, const ExpressionText& source) {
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

Register Compiler::emit(Instruction instruction) {
  const auto [a, b, c] = instruction.operands;
  const VariableSet depends_on = code_.depends_on[a] | code_.depends_on[b] | code_.depends_on[c];
  if (depends_on.none()) {
    std::array values{value(a), value(b), value(c)};
    Instruction{instruction.operation, {0, 1, 2}, 0}.run(values.data());
    return number(values[0]);
  }
  if (instruction.operation.kind == Operation::Kind::power && !varies(b) && value(b) == 2) {
    instruction = {{Operation::Kind::multiply}, {a, a, a}};
  }
  const auto [place, is_new] = computed_.try_emplace({instruction.operation, instruction.operands});
  if (is_new) {
    place->second = instruction.result = new_register(0, depends_on);
    code_.instructions.push_back(instruction);
  }
  return place->second;
}

Register Compiler::number(double constant) {
  const auto [place, is_new] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(constant));
  if (is_new) {
    place->second = new_register(constant, {});
  }
  return place->second;
}

Register Compiler::new_register(double content, VariableSet depends_on) {
  code_.registers.push_back(content);
  code_.depends_on.push_back(depends_on);
  return static_cast<Register>(code_.registers.size() - 1);
}

} // namespace kerf
