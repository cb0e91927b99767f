#pragma once

#include "expression/code.hpp"
#include "expression/scope.hpp"

#include <map>
#include <string>
#include <utility>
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
  [[nodiscard]] double value(Register constant) const { return code_.registers[constant]; }
  Code finish() &&;

private:
  Register expand(const std::string& name, const Scope::Named& named);
  [[noreturn]] void refuse_unknown(const std::string& name, const ExpressionText& user) const;
  Register compile(const std::vector<Term>& terms, const ExpressionText& source);
  Register emit(Instruction instruction);
  Register number(double constant);
  Register new_register(double content, VariableSet depends_on);
  [[nodiscard]] bool varies(Register place) const { return code_.depends_on[place].any(); }

  const Scope& scope_;
  Code code_;
  std::map<std::string, Register> variables_;
  std::map<std::string, Register> named_;
  std::map<std::uint64_t, Register> numbers_;
  std::map<std::pair<Operation, std::array<Register, 3>>, Register> computed_;
  std::vector<std::string> open_; ///< The names being expanded, outermost first.
  const ExpressionText* outermost_ = nullptr;
};

} // namespace kerf
