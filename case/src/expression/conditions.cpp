#include "expression/conditions.hpp"

#include "expression/code_builder.hpp"

#include <algorithm>

namespace kerf {
namespace {

using OperationKind = Operation::Kind;

bool joins(OperationKind kind) {
  return kind == OperationKind::both || kind == OperationKind::either;
}
bool is_sign(const Operation& operation) { return operation == operation_named("sign"); }
bool decides(const Operation& operation) {
  using enum Operation::Kind;
  return joins(operation.kind) || is_sign(operation) ||
         std::ranges::count(std::array{less, less_equal, greater, greater_equal}, operation.kind) >
             0;
}

Register margin_of(const Code& code, Register condition, CodeBuilder& builder) {
  using enum Operation::Kind;
  const auto emit = [&](OperationKind kind, Register a, Register b) {
    return builder.emit({{kind}, {a, b, b}});
  };
  const auto made = std::ranges::find(code.instructions, condition, &Instruction::result);
  if (made == code.instructions.end() || !decides(made->operation) || is_sign(made->operation)) {
    const Register value = builder.copy(code, condition); // it holds unless it is zero
    return emit(subtract, builder.number(0), emit(multiply, value, value));
  }
  const OperationKind kind = made->operation.kind;
  const auto [a, b, unused] = made->operands;
  if (joins(kind)) {
    const Register first = margin_of(code, a, builder);
    return emit(kind == both ? maximum : minimum, first, margin_of(code, b, builder));
  }
  const Register left = builder.copy(code, a);
  const Register right = builder.copy(code, b);
  return kind == less || kind == less_equal ? emit(subtract, left, right)
                                            : emit(subtract, right, left);
}

} // namespace

std::vector<Expressions> margins_of_conditions(const Code& code) {
  constexpr std::size_t longest = 2000; // so that the search stays short
  std::set<Register> used(code.results.begin(), code.results.end());
  for (const Instruction& instruction : code.instructions) {
    if (!joins(instruction.operation.kind)) {
      used.insert(instruction.operands.begin(), instruction.operands.end());
    }
  }
  std::vector<Expressions> margins;
  for (const Instruction& instruction : code.instructions) {
    if (code.instructions.size() <= longest && decides(instruction.operation) &&
        used.contains(instruction.result)) {
      CodeBuilder builder(code.variables);
      const Register margin = is_sign(instruction.operation)
                                  ? builder.copy(code, instruction.operands[0])
                                  : margin_of(code, instruction.result, builder);
      margins.emplace_back(std::move(builder).finish({margin}));
    }
  }
  return margins;
}

} // namespace kerf
