// muparser only parses here, with its optimizer off: that reorders arithmetic, so that
// 3*(x - 1e6) loses its digits, and one parser cannot be evaluated from several threads.

#include "common/formula.hpp"

#include "common/spelling.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace kerf {
namespace {

using Unary = double (*)(double);
using Binary = double (*)(double, double);

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double max_bessel_order = 1000;

/// The C library's Bessel functions are many times faster than those of <cmath>.
template <double (*bessel)(int, double)> double of_whole_order(double order, double x) {
  const bool valid = order == std::round(order) && std::abs(order) <= max_bessel_order;
  return valid ? bessel(static_cast<int>(order), x) : not_a_number;
}

/// A NaN passes through every function, so that none hides it.
double unless_nan(double a, double b, double result) {
  return std::isunordered(a, b) ? not_a_number : result;
}

template <class Relation> double compared(double a, double b) {
  return unless_nan(a, b, Relation{}(a, b) ? 1 : 0);
}

double both_hold(double a, double b) { return a == 0 ? 0 : unless_nan(a, b, b != 0 ? 1 : 0); }
double either_holds(double a, double b) {
  return std::abs(a) > 0 ? 1 : unless_nan(a, b, b != 0 ? 1 : 0);
}
double raised(double a, double b) { return b == 2 ? a * a : unless_nan(a, b, std::pow(a, b)); }
double smaller_of(double a, double b) { return unless_nan(a, b, std::min(a, b)); }
double larger_of(double a, double b) { return unless_nan(a, b, std::max(a, b)); }

// These two stand for min and max of any number of arguments while muparser parses.
double min_marker(const double* /*arguments*/, int /*count*/) { return -1; }
double max_marker(const double* /*arguments*/, int /*count*/) { return 1; }

const std::map<std::string, Unary>& unary_functions() {
  static const std::map<std::string, Unary> functions{
      {"sin", std::sin},
      {"cos", std::cos},
      {"tan", std::tan},
      {"asin", std::asin},
      {"acos", std::acos},
      {"atan", std::atan},
      {"sinh", std::sinh},
      {"cosh", std::cosh},
      {"tanh", std::tanh},
      {"asinh", std::asinh},
      {"acosh", std::acosh},
      {"atanh", std::atanh},
      {"exp", std::exp},
      {"log", std::log},
      {"ln", std::log},
      {"log2", std::log2},
      {"log10", std::log10},
      {"sqrt", std::sqrt},
      {"cbrt", std::cbrt},
      {"abs", std::fabs},
      {"floor", std::floor},
      {"ceil", std::ceil},
      {"round", std::round},
      {"rint", std::rint},
      {"erf", std::erf},
      {"erfc", std::erfc},
      {"sign", [](double a) { return std::abs(a) > 0 ? std::copysign(1.0, a) : a; }}};
  return functions;
}

const std::map<std::string, Binary>& binary_functions() {
  static const std::map<std::string, Binary> functions{
      {"atan2", std::atan2},
      {"hypot", std::hypot},
      {"pow", raised},
      {"mod", [](double a, double b) { return a - b * std::floor(a / b); }},
      {"besselj", of_whole_order<::jn>},
      {"bessely", of_whole_order<::yn>}};
  return functions;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names{"min", "max"};
  for (const auto& [name, function] : unary_functions()) {
    names.push_back(name);
  }
  for (const auto& [name, function] : binary_functions()) {
    names.push_back(name);
  }
  return names;
}

void define_functions(mu::Parser& parser) {
  parser.EnableOptimizer(false);
  parser.ClearConst();
  parser.ClearFun();
  for (const auto& [name, function] : unary_functions()) {
    parser.DefineFun(name, function);
  }
  for (const auto& [name, function] : binary_functions()) {
    parser.DefineFun(name, function);
  }
  parser.DefineFun("min", min_marker);
  parser.DefineFun("max", max_marker);
}

/// Every name in the text gets a place, by which the bytecode then refers to it.
using NamePlaces = std::map<std::string, double>;

double* place_of_name(const char* name, void* places) {
  return &(*static_cast<NamePlaces*>(places))[name];
}

Operation calling(Binary function) { return {.kind = Operation::Kind::call2, .binary = function}; }

Operation operator_of(mu::ECmdCode code) {
  using enum Operation::Kind;
  static const std::map<mu::ECmdCode, Operation> operators{
      {mu::cmADD, {add}},
      {mu::cmSUB, {subtract}},
      {mu::cmMUL, {multiply}},
      {mu::cmDIV, {divide}},
      {mu::cmENDIF, {select}},
      {mu::cmPOW, calling(raised)},
      {mu::cmLT, calling(compared<std::less<>>)},
      {mu::cmLE, calling(compared<std::less_equal<>>)},
      {mu::cmGT, calling(compared<std::greater<>>)},
      {mu::cmGE, calling(compared<std::greater_equal<>>)},
      {mu::cmEQ, calling(compared<std::equal_to<>>)},
      {mu::cmNEQ, calling(compared<std::not_equal_to<>>)},
      {mu::cmLAND, calling(both_hold)},
      {mu::cmLOR, calling(either_holds)}};
  const auto found = operators.find(code);
  if (found == operators.end()) {
    throw InputError(code == mu::cmASSIGN ? "'=' is not an operator; compare with '=='"
                                          : "this is not a formula");
  }
  return found->second;
}

void append_call(const mu::SToken& token, std::vector<Term>& terms) {
  const auto function = token.Fun.cb._pRawFun;
  if (token.Fun.argc == 1) {
    terms.emplace_back(Operation{Operation::Kind::call1, reinterpret_cast<Unary>(function)});
  } else if (token.Fun.argc == 2) {
    terms.emplace_back(calling(reinterpret_cast<Binary>(function)));
  } else { // any number of arguments, counted downwards
    const bool is_min = function == reinterpret_cast<mu::erased_fun_type>(min_marker);
    for (int count = 1; count < -token.Fun.argc; ++count) {
      terms.emplace_back(calling(is_min ? smaller_of : larger_of));
    }
  }
}

std::vector<Term> terms_of(const mu::ParserByteCode& code, const NamePlaces& places) {
  std::vector<Term> terms;
  for (const mu::SToken* token = code.GetBase(); token->Cmd != mu::cmEND; ++token) {
    if (token->Cmd == mu::cmVAL) {
      terms.emplace_back(token->Val.data2);
    } else if (token->Cmd == mu::cmVAR) {
      const auto here = [&](const auto& place) { return &place.second == token->Val.ptr; };
      terms.emplace_back(std::ranges::find_if(places, here)->first);
    } else if (token->Cmd == mu::cmFUNC) {
      append_call(*token, terms);
    } else if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE) {
      terms.emplace_back(operator_of(token->Cmd));
    }
  }
  return terms;
}

bool is_ordering(const Operation& operation) {
  return std::ranges::any_of(std::array{mu::cmLT, mu::cmLE, mu::cmGT, mu::cmGE}, [&](auto code) {
    return operator_of(code).binary == operation.binary;
  });
}

/// Refuses what muparser reads otherwise than a mathematician, such as 0 < x < 1.
void check_structure(const std::vector<Term>& terms) {
  std::vector<bool> orderings; // for each value on the stack, whether it comes from < or >
  for (const Term& term : terms) {
    const auto* operation = std::get_if<Operation>(&term);
    const bool ordering = operation != nullptr && is_ordering(*operation);
    if (operation != nullptr) {
      if (orderings.size() < operation->arity()) {
        throw InputError("an operand is missing");
      }
      if (ordering && orderings[orderings.size() - 2]) {
        throw InputError("comparisons do not chain; write a < b && b < c");
      }
      orderings.resize(orderings.size() - operation->arity());
    }
    orderings.push_back(ordering);
  }
  if (orderings.size() != 1) {
    throw InputError("an operator is missing");
  }
}

/// muparser would take `0,5` for a list of two values.
void check_commas(const std::string& text) {
  int depth = 0;
  for (const char letter : text) {
    depth += (letter == '(' ? 1 : 0) - (letter == ')' ? 1 : 0);
    if (letter == ',' && depth == 0) {
      throw InputError("a comma may only separate a function's arguments; decimals take a point");
    }
  }
}

/// muparser wants a function's bracket right after its name. The length stays the same.
std::string with_tight_brackets(std::string text) {
  for (std::size_t at = text.size(); at-- > 1;) {
    if (text[at] == '(' && (text[at - 1] == ' ' || text[at - 1] == '\t')) {
      std::swap(text[at], text[at - 1]);
    }
  }
  return text;
}

std::string explanation(const mu::ParserError& error, const std::string& text,
                        const NamePlaces& places) {
  if (text.find("**") != std::string::npos) {
    return "a power is written with '^'";
  }
  if (error.GetCode() == mu::ecUNEXPECTED_PARENS) {
    const auto end = static_cast<std::size_t>(std::max(error.GetPos(), 0)) + 1;
    const std::string_view read = std::string_view(text).substr(0, end);
    std::string called;
    for (const auto& [name, place] : places) {
      if (read.ends_with(name + "(") && name.size() > called.size()) {
        called = name;
      }
    }
    if (!called.empty()) {
      return fmt::format("'{}' is not a function (a product needs '*'); {}", called,
                         suggestion(called, function_names()));
    }
  }
  if (error.GetCode() == mu::ecINTERNAL_ERROR) {
    return "its brackets and operators do not fit together";
  }
  std::string message = error.GetMsg();
  if (message.ends_with('.')) {
    message.pop_back();
  }
  const bool no_operator =
      error.GetCode() == mu::ecUNEXPECTED_VAR || error.GetCode() == mu::ecUNEXPECTED_FUN;
  return no_operator ? message + "; a product needs '*'" : message;
}

} // namespace

std::vector<Term> parse_formula(const std::string& text) {
  if (text.size() > max_expression_length) {
    throw InputError(fmt::format("it has {} characters, and the limit is {}; name its parts in "
                                 "[definitions]",
                                 text.size(), max_expression_length));
  }
  if (text.find_first_of(std::string_view("\0\"", 2)) != std::string::npos) {
    throw InputError("it holds a quotation mark or a null character");
  }
  check_commas(text);
  const std::string tight = with_tight_brackets(text);
  NamePlaces places;
  try {
    mu::Parser parser;
    define_functions(parser);
    parser.SetVarFactory(place_of_name, &places);
    parser.SetExpr(tight);
    parser.Eval(); // makes the bytecode
    std::vector<Term> terms = terms_of(parser.GetByteCode(), places);
    check_structure(terms);
    return terms;
  } catch (const mu::ParserError& error) {
    throw InputError(explanation(error, tight, places));
  }
}

bool is_function_name(const std::string& name) {
  const std::vector<std::string> names = function_names();
  return std::ranges::find(names, name) != names.end();
}

} // namespace kerf
