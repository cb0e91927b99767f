#pragma once

#include "expression/code.hpp"

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace kerf {

/// Grows code: constant parts are worked out, and nothing is computed twice.
class CodeBuilder {
public:
  explicit CodeBuilder(std::vector<std::string> variables);

  Register number(double constant);
  /// The register that holds the instruction's result.
  Register emit(Instruction instruction);
  /// Takes over what other code of the same variables needs for one of its registers.
  Register copy(const Code& other, Register wanted);

  [[nodiscard]] const Code& code() const { return code_; }
  [[nodiscard]] bool varies(Register place) const { return code_.depends_on[place].any(); }
  [[nodiscard]] double value(Register constant) const { return code_.registers[constant]; }

  /// The code has no sources yet, so it passes on values that are not finite.
  Code finish(std::vector<Register> results) &&;

private:
  Register new_register(double content, VariableSet depends_on);

  Code code_;
  std::map<std::uint64_t, Register> numbers_;
  std::map<std::pair<Operation, std::array<Register, 3>>, Register> computed_;
};

/// Code for one register alone.
Code code_for(const Code& code, Register wanted);

} // namespace kerf
