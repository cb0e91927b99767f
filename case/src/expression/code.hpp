#pragma once

#include "expression/formula.hpp"

#include <array>
#include <bitset>
#include <cmath>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace kerf {

/// A place in the array of values that one evaluation works on.
using Register = std::uint32_t;

/// Bit k stands for variable k. There is room for x, y, t and any equation's unknowns.
using VariableSet = std::bitset<128>;

struct Instruction {
  Operation operation;
  std::array<Register, 3> operands{}; ///< Those beyond the arity repeat the last.
  Register result = 0;

  [[gnu::always_inline]] void run(double* registers) const {
    with_arithmetic(operation, [this, registers](auto arithmetic) {
      registers[result] =
          arithmetic(registers[operands[0]], registers[operands[1]], registers[operands[2]]);
    });
  }
};

/// Expressions as a graph in straight-line order: each register is a variable, a constant or the
/// result of one instruction, and no two instructions compute the same. Both sides of `?:` are
/// computed, and one is kept.
struct Code {
  std::vector<std::string> variables;  ///< In the first registers.
  std::vector<double> registers;       ///< With the constants filled in.
  std::vector<VariableSet> depends_on; ///< For each register; none for a constant.
  std::vector<Instruction> instructions;
  std::vector<Register> results;       ///< For each expression.
  std::vector<ExpressionText> sources; ///< Likewise. Without them, no value is refused.
  std::vector<Register> variables_read;
  std::vector<std::pair<Register, double>> constants_read;
  std::vector<std::string> names_used; ///< The constants and definitions that were needed.
  std::set<std::string> signals_used;

  /// So many registers may lie on the stack.
  static constexpr std::size_t most_on_stack = 1024;

  /// One value per expression. `work` has room for the registers, and holds the arguments.
  [[gnu::always_inline]] void run(std::span<const double> arguments, double* work,
                                  std::span<double> values) const {
    for (const auto& [place, constant] : constants_read) {
      work[place] = constant;
    }
    for (const Instruction& instruction : instructions) {
      instruction.run(work);
    }
    for (std::size_t k = 0; const Register result : results) {
      values[k] = work[result];
      if (!std::isfinite(values[k]) && !sources.empty()) {
        refuse(k, values[k], arguments);
      }
      ++k;
    }
  }

  /// Throws the InputError for an expression whose value at these arguments is not finite.
  [[noreturn]] void refuse(std::size_t expression, double value,
                           std::span<const double> arguments) const;
};

} // namespace kerf
