#include "expression/code_builder.hpp"

#include <algorithm>
#include <bit>
#include <ranges>
#include <set>

namespace kerf {

CodeBuilder::CodeBuilder(std::vector<std::string> variables) {
  for (std::size_t k = 0; k < variables.size(); ++k) {
    new_register(0, VariableSet().set(k));
  }
  code_.variables = std::move(variables);
}

Register CodeBuilder::emit(Instruction instruction) {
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

Register CodeBuilder::number(double constant) {
  const auto [place, is_new] = numbers_.try_emplace(std::bit_cast<std::uint64_t>(constant));
  if (is_new) {
    place->second = new_register(constant, {});
  }
  return place->second;
}

Register CodeBuilder::new_register(double content, VariableSet depends_on) {
  code_.registers.push_back(content);
  code_.depends_on.push_back(depends_on);
  return static_cast<Register>(code_.registers.size() - 1);
}

Register CodeBuilder::copy(const Code& other, Register wanted) {
  std::vector<bool> needed(other.registers.size());
  needed[wanted] = true;
  for (const Instruction& instruction : std::views::reverse(other.instructions)) {
    for (const Register operand : instruction.operands) {
      needed[operand] = needed[operand] || needed[instruction.result];
    }
  }
  std::map<Register, Register> copies;
  const auto copy_of = [&](Register place) {
    if (place < other.variables.size()) {
      return place;
    }
    return other.depends_on[place].none() ? number(other.registers[place]) : copies.at(place);
  };
  for (Instruction instruction : other.instructions) {
    if (needed[instruction.result]) {
      std::ranges::transform(instruction.operands, instruction.operands.begin(), copy_of);
      copies[instruction.result] = emit(instruction);
    }
  }
  return copy_of(wanted);
}

Code CodeBuilder::finish(std::vector<Register> results) && {
  code_.results = std::move(results);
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

Code code_for(const Code& code, Register wanted) {
  CodeBuilder builder(code.variables);
  const Register result = builder.copy(code, wanted);
  return std::move(builder).finish({result});
}

} // namespace kerf
