#include "expression/compiler.hpp"

#include "expression/pulse.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

namespace kerf {

Compiler::Compiler(std::vector<std::string> variables, const Scope& scope)
    : scope_(scope), builder_(std::move(variables)) {
  for (Register place = 0; const std::string& name : builder_.code().variables) {
    variables_.emplace(name, place++);
  }
  named_.emplace("pi", builder_.number(std::numbers::pi));
}

void Compiler::add_result(const ExpressionText& source) {
  results_.push_back(compile(parse_formula(source, scope_.signals()), source));
  sources_.push_back(source);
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
  const Register result = named.value ? builder_.number(*named.value) : expand(name, named);
  names_used_.push_back(name);
  return named_[name] = result;
}

Code Compiler::finish() && {
  Code code = std::move(builder_).finish(std::move(results_));
  code.sources = std::move(sources_);
  code.names_used = std::move(names_used_);
  code.signals_used = std::move(signals_used_);
  return code;
}

Register Compiler::expand(const std::string& name, const Scope::Named& named) {
  if (const auto start = std::ranges::find(open_, name); start != open_.end()) {
    named.source.refuse(fmt::format("it is defined by itself: {} -> {}",
                                    fmt::join(start, open_.end(), " -> "), name));
  }
  open_.push_back(name);
  const Register result = compile(named.terms, named.source);
  open_.pop_back();
  if (named.kind == Scope::Kind::constant && builder_.varies(result)) {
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
  if (std::ranges::count(callable_names(scope_.signals()), name) > 0) {
    user.refuse(fmt::format("the function '{}' needs brackets", name));
  }
  std::vector<std::string> valid = builder_.code().variables;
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
      stack.push_back(builder_.number(*literal));
    } else if (const auto* name = std::get_if<std::string>(&term)) {
      stack.push_back(lookup(*name, source));
    } else if (const auto* pulse = std::get_if<Pulse>(&term)) {
      const Register result =
          emit_pulse(*pulse, std::span(stack).last(pulse->arity), builder_, source);
      stack.resize(stack.size() - pulse->arity);
      stack.push_back(result);
    } else {
      Instruction instruction{std::get<Operation>(term)};
      if (const auto& signal = instruction.operation.signal) {
        signals_used_.insert(signal->name());
      }
      const std::size_t arity = instruction.operation.arity();
      instruction.operands.fill(stack.back());
      std::ranges::copy(std::span(stack).last(arity), instruction.operands.begin());
      stack.resize(stack.size() - arity);
      stack.push_back(builder_.emit(instruction));
    }
  }
  return stack.back();
}

} // namespace kerf
