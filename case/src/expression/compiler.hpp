#pragma once

#include "expression/code_builder.hpp"
#include "expression/scope.hpp"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace kerf {

/// Turns expressions into code: names are expanded, constant parts worked out, and shared parts
/// computed once. Every refusal is an InputError.
class Compiler {
public:
  Compiler(std::vector<std::string> variables, const Scope& scope);

  void add_result(const ExpressionText& source);
  /// The register of a name that `user` mentions.
  Register lookup(const std::string& name, const ExpressionText& user);
  [[nodiscard]] double value(Register constant) const { return builder_.value(constant); }
  Code finish() &&;

private:
  Register expand(const std::string& name, const Scope::Named& named);
  [[noreturn]] void refuse_unknown(const std::string& name, const ExpressionText& user) const;
  Register compile(const std::vector<Term>& terms, const ExpressionText& source);

  const Scope& scope_;
  CodeBuilder builder_;
  std::vector<Register> results_;
  std::vector<ExpressionText> sources_;
  std::vector<std::string> names_used_;
  std::set<std::string> signals_used_;
  std::map<std::string, Register> variables_;
  std::map<std::string, Register> named_;
  std::vector<std::string> open_; ///< The names being expanded, outermost first.
  const ExpressionText* outermost_ = nullptr;
};

} // namespace kerf
