#include "expression/operation.hpp"

#include <array>

namespace kerf {
namespace {

/// The C library's Bessel functions are many times faster than those of <cmath>.
template <double (*bessel)(int, double)> double of_whole_order(double order, double x) {
  constexpr double max_order = 1000;
  const bool valid = order == std::round(order) && std::abs(order) <= max_order;
  return valid ? bessel(static_cast<int>(order), x) : std::numeric_limits<double>::quiet_NaN();
}

constexpr std::array<std::pair<std::string_view, Operation::Kind>, 3> built_in_functions{
    {{"min", Operation::Kind::minimum},
     {"max", Operation::Kind::maximum},
     {"pow", Operation::Kind::power}}};

const std::vector<Function>& library_functions() {
  static const std::vector<Function> functions{
      {"abs", std::fabs},
      {"acos", std::acos},
      {"acosh", std::acosh},
      {"asin", std::asin},
      {"asinh", std::asinh},
      {"atan", std::atan},
      {"atanh", std::atanh},
      {"cbrt", std::cbrt},
      {"ceil", std::ceil},
      {"cos", std::cos},
      {"cosh", std::cosh},
      {"erf", std::erf},
      {"erfc", std::erfc},
      {"exp", std::exp},
      {"floor", std::floor},
      {"ln", std::log},
      {"log", std::log},
      {"log10", std::log10},
      {"log2", std::log2},
      {"rint", std::rint},
      {"round", std::round},
      {"sign", [](double a) { return std::abs(a) > 0 ? std::copysign(1.0, a) : a; }},
      {"sin", std::sin},
      {"sinh", std::sinh},
      {"sqrt", std::sqrt},
      {"tan", std::tan},
      {"tanh", std::tanh},
      {.name = "atan2", .binary = std::atan2},
      {.name = "besselj", .binary = of_whole_order<::jn>},
      {.name = "bessely", .binary = of_whole_order<::yn>},
      {.name = "hypot", .binary = std::hypot},
      {.name = "mod", .binary = [](double a, double b) { return a - b * std::floor(a / b); }}};
  return functions;
}

} // namespace

const std::vector<std::string>& function_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    all.reserve(built_in_functions.size() + library_functions().size());
    for (const auto& [name, kind] : built_in_functions) {
      all.emplace_back(name);
    }
    for (const Function& function : library_functions()) {
      all.emplace_back(function.name);
    }
    return all;
  }();
  return names;
}

bool is_function_name(std::string_view name) {
  return std::ranges::find(function_names(), name) != function_names().end();
}

Operation operation_named(std::string_view function_name) {
  for (const auto& [name, kind] : built_in_functions) {
    if (name == function_name) {
      return {kind};
    }
  }
  const Function& function =
      *std::ranges::find(library_functions(), function_name, &Function::name);
  return {function.unary != nullptr ? Operation::Kind::call_unary : Operation::Kind::call_binary,
          &function};
}

} // namespace kerf
