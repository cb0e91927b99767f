#include "expression/expression.hpp"

#include "expression/compiler.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

[[gnu::always_inline]] inline void evaluate_in(double* work, const Code& code,
                                               std::span<const double> arguments,
                                               std::span<double> values) {
  // One by one, as a load stalls on a value that a block copy has only just stored.
  for (const Register variable : code.variables_read) {
    work[variable] = arguments[variable];
  }
  code.run(arguments, work, values);
}

[[gnu::noinline]] void evaluate_on_heap(const Code& code, std::span<const double> arguments,
                                        std::span<double> values) {
  evaluate_in(std::vector<double>(code.registers.size()).data(), code, arguments, values);
}

} // namespace

void Code::refuse(std::size_t expression, double value, std::span<const double> arguments) const {
  std::string message = sources[expression].not_finite(value);
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    message += fmt::format("{} {} = {:.12g}", k == 0 ? " at" : ",", variables[k], arguments[k]);
  }
  throw InputError(message);
}

Expressions::Expressions(const std::vector<ExpressionText>& sources,
                         std::vector<std::string> variables, const Scope& scope) {
  Compiler compiler(std::move(variables), scope);
  for (const ExpressionText& source : sources) {
    compiler.add_result(source);
  }
  code_ = std::make_shared<const Code>(std::move(compiler).finish());
}

void Expressions::operator()(std::span<const double> arguments, std::span<double> values) const {
  if (code_->registers.size() <= Code::most_on_stack) {
    std::array<double, Code::most_on_stack> work; // filled as it is used
    evaluate_in(work.data(), *code_, arguments, values);
  } else {
    evaluate_on_heap(*code_, arguments, values);
  }
}

double Expressions::operator()(std::span<const double> arguments) const {
  double value = 0;
  (*this)(arguments, {&value, 1});
  return value;
}

bool Expressions::is_constant() const {
  return std::ranges::all_of(code_->results,
                             [&](Register result) { return code_->depends_on[result].none(); });
}

} // namespace kerf
