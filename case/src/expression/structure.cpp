#include "expression/structure.hpp"

#include "expression/batch.hpp"
#include "expression/code_builder.hpp"
#include "expression/separation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

constexpr Register x_variable = 0;
constexpr Register y_variable = 1;
constexpr Register t_variable = 2;

std::array<Interval, 3> intervals_of(const Extent& extent) {
  const auto& [lower, upper] = extent.box;
  return {{{lower.x, upper.x}, {lower.y, upper.y}, {extent.begin, extent.end}}};
}

template <class Measure>
void measure_results(const Code& code, const Extent& extent, std::span<double> sizes,
                     Measure measure) {
  thread_local std::vector<Interval> intervals;
  const auto variables = intervals_of(extent);
  intervals.assign(variables.begin(), variables.end());
  extend_intervals(code, intervals);
  std::ranges::transform(code.results, sizes.begin(),
                         [&](Register result) { return std::invoke(measure, intervals[result]); });
}

void bound_results(const Code& code, const Extent& extent, std::span<double> bounds) {
  measure_results(code, extent, bounds, &Interval::magnitude);
}

FieldStructure bounds_of(const Expressions& expressions) {
  return {.bound =
              [expressions](const Extent& extent, std::span<double> bounds) {
                bound_results(expressions.code(), extent, bounds);
              },
          .spread =
              [expressions](const Extent& extent, std::span<double> spreads) {
                measure_results(expressions.code(), extent, spreads,
                                [](Interval of) { return of.upper - of.lower; });
              }};
}

Field shape_of(Code code) { return bounded_field(Expressions(std::move(code))); }

std::function<double(double)> function_of(Register variable, Code code) {
  return [variable, function = Expressions(std::move(code))](double value) {
    std::array<double, 3> arguments{};
    arguments[variable] = value;
    return function(arguments);
  };
}

Code product_of(const Factors& factors) {
  CodeBuilder builder(factors.rest.variables);
  const Register a = builder.copy(factors.rest, factors.rest.results[0]);
  const Register b = builder.copy(factors.alone, factors.alone.results[0]);
  const Register product = builder.emit({{Operation::Kind::multiply}, {a, b, b}});
  return std::move(builder).finish({product});
}

/// One term for a shape, or several if it is a short sum of products X(x) Y(y).
void append_terms(const Factors& in_time, std::size_t component, const Extent& extent,
                  std::vector<FieldTerm>& terms) {
  constexpr std::size_t most_products = 8;
  const auto signal = function_of(t_variable, in_time.alone);
  const Code& shape = in_time.rest;
  const auto products =
      separate(shape, shape.results[0], x_variable, intervals_of(extent), most_products);
  const auto is_finite = [&](const Code& factor) { // or else a condition may have to hide it
    double bound = 0;
    bound_results(factor, extent, {&bound, 1});
    return std::isfinite(bound);
  };
  if (!products || !std::ranges::all_of(*products, is_finite, &Factors::rest) ||
      !std::ranges::all_of(*products, is_finite, &Factors::alone)) {
    terms.push_back({component, shape_of(shape), signal});
    return;
  }
  for (const Factors& product : *products) {
    terms.push_back({component, shape_of(product_of(product)), signal,
                     function_of(x_variable, product.alone),
                     function_of(y_variable, product.rest)});
  }
}

std::optional<std::vector<FieldTerm>> terms_of(const Code& code, const Extent& extent) {
  constexpr std::size_t most_signals = 64; // for each component
  std::vector<FieldTerm> terms;
  for (std::size_t component = 0; component < code.results.size(); ++component) {
    const auto in_time =
        separate(code, code.results[component], t_variable, intervals_of(extent), most_signals);
    if (!in_time) {
      return std::nullopt;
    }
    for (const Factors& factors : *in_time) {
      append_terms(factors, component, extent, terms);
    }
  }
  return terms;
}

} // namespace

BatchField bounded_field(const Expressions& expressions) {
  return with_structure(batch_field(expressions), bounds_of(expressions));
}

BatchField structured_field(const Expressions& expressions) {
  FieldStructure structure = bounds_of(expressions);
  structure.terms = [expressions](const Extent& extent) {
    return terms_of(expressions.code(), extent);
  };
  return with_structure(batch_field(expressions), std::move(structure));
}

} // namespace kerf
