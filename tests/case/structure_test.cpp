#include "expression/code_builder.hpp"
#include "expression/structure.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace kerf {
namespace {

constexpr Extent unit_extent{{{0, 0}, {1, 1}}, 0, 1};

/// An expression with its structure, whose values need not be finite.
class Analysed {
public:
  explicit Analysed(const std::string& text)
      : checked_({{text, "key"}}, {"x", "y", "t"}, {}),
        values_(code_for(checked_.code(), checked_.code().results[0])),
        field_(structured_field(checked_)) {}

  double operator()(Point point, double time) const {
    return values_(std::array{point.x, point.y, time});
  }
  [[nodiscard]] double bound(const Extent& extent) const {
    double value = 0;
    structure_of(field_)->bound(extent, {&value, 1});
    return value;
  }
  [[nodiscard]] double spread(const Extent& extent) const {
    double value = 0;
    structure_of(field_)->spread(extent, {&value, 1});
    return value;
  }
  [[nodiscard]] auto terms(const Extent& extent = unit_extent) const {
    return structure_of(field_)->terms(extent);
  }

private:
  Expressions checked_, values_;
  Field field_;
};

class Chance {
public:
  explicit Chance(unsigned seed) : engine_(seed) {}

  double between(double lower, double upper) {
    return std::lerp(lower, upper, std::generate_canonical<double, 53>(engine_));
  }
  std::string one_of(const std::vector<std::string>& texts) {
    return texts[engine_() % texts.size()];
  }
  /// Fills each @ of a form with another form, down to the leaves.
  std::string text(const std::vector<std::string>& forms, const std::vector<std::string>& leaves,
                   int depth) {
    if (depth == 0 || engine_() % 5 == 0) {
      return "(" + one_of(leaves) + ")";
    }
    std::string filled = "(";
    for (const char letter : one_of(forms)) {
      filled += letter == '@' ? text(forms, leaves, depth - 1) : std::string(1, letter);
    }
    return filled + ")";
  }
  std::pair<Point, double> inside(const Extent& extent) {
    const auto& [lower, upper] = extent.box;
    return {{between(lower.x, upper.x), between(lower.y, upper.y)},
            between(extent.begin, extent.end)};
  }

private:
  std::mt19937 engine_;
};

/// The largest difference between the terms' sum and the expression, and its largest value.
std::pair<double, double> error_and_peak(const Analysed& expression, const Extent& extent) {
  Chance chance(1);
  double error = 0;
  double peak = 0;
  const std::vector<FieldTerm> terms = expression.terms(extent).value();
  for (int sample = 0; sample < 100; ++sample) {
    const auto [point, time] = chance.inside(extent);
    double sum = 0;
    for (const FieldTerm& term : terms) {
      double shape = 0;
      term.shape(point, 0, {&shape, 1});
      if (term.along_x) {
        BOOST_REQUIRE(shape == term.along_x(point.x) * term.along_y(point.y));
      }
      sum += shape == 0 || term.signal(time) == 0 ? 0 : shape * term.signal(time);
    }
    BOOST_REQUIRE(std::isfinite(sum));
    error = std::max(error, std::abs(sum - expression(point, time)));
    peak = std::max(peak, std::abs(expression(point, time)));
  }
  return {error, peak};
}

} // namespace

BOOST_AUTO_TEST_SUITE(structure)

BOOST_AUTO_TEST_CASE(usual_sources_separate_into_few_terms) {
  struct Example {
    std::string text;
    std::size_t terms;
    bool by_axis;
  };
  for (const auto& [text, count, by_axis] :
       std::vector<Example>{{"0", 0, true},
                            {"3", 1, true},
                            {"2*sin(t)*x*cos(3*t)/(1 + y)/(2 + t)", 1, true},
                            {"exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.1 - (t - 0.5)^2/0.2)", 1, true},
                            {"cos(2*pi*(x + 2*y - 1.5*t) + 1)", 4, true},
                            {"sin(30*(hypot(x, y) - t))/hypot(x, y)", 2, false},
                            {"besselj(0, 5*hypot(x, y))*cos(t) - sin(x*y)*cos(t)", 1, false},
                            {"(x - t)^3", 4, true},
                            {"(1 + x*t)/(exp(x)*exp(t))^-2", 2, true},
                            {"hypot(x, y) < 0.5 ? sqrt(0.25 - x^2 - y^2)*t : 0", 1, false},
                            {"x*y > 0.3 && t < 0.5 ? sqrt(x*y - 0.3)*sqrt(0.5 - t) : 0", 1, false},
                            {"x*y > 0.3 || t < 0.5 ? t : x*y", 3, false},
                            {"(x > 0.2 && t < 0.5 && y < 0.7)*t", 1, true},
                            {"0 ? sin(x*t) : x*t", 1, true}}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Analysed expression(text);
    const auto terms = expression.terms();
    BOOST_REQUIRE(terms);
    BOOST_TEST(terms->size() == count);
    BOOST_TEST(std::ranges::all_of(*terms, [](auto& term) { return !!term.along_x; }) == by_axis);
    const auto [error, peak] = error_and_peak(expression, unit_extent);
    BOOST_TEST(error <= 2e-14 * peak);
  }
}

BOOST_AUTO_TEST_CASE(a_split_that_would_overflow_or_cancel_is_refused) {
  constexpr Extent far{{{1000, 0}, {1001, 1}}, 1000, 1001};
  for (const char* text : {"exp(x - t)", "(x - t)^2", "(x - t)*(x - t + 1)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    BOOST_TEST(Analysed(text).terms().has_value());
    BOOST_TEST(!Analysed(text).terms(far).has_value());
  }
  for (const char* text : {"sin(x*t)", "exp(-(x - t)^2)", "x < t ? 1 : 0", "1/(1 + x + t)",
                           "(x + t)^0.5", "0*sqrt(x - t)", "(x - t)^8*exp(-30*(x - 0.5)^2)"}) {
    BOOST_TEST(!Analysed(text).terms().has_value(), text);
  }
}

BOOST_AUTO_TEST_CASE(random_sums_of_products_separate_to_rounding) {
  const std::vector<std::string> forms{"@ + @",
                                       "@ - @",
                                       "@*@",
                                       "-@",
                                       "@^2",
                                       "@^3",
                                       "@/(2 + x*y)",
                                       "@/(1 + t)",
                                       "x < 0.5 ? @ : @",
                                       "t > 0.3 ? @ : 0",
                                       "x > y && t < 0.6 ? @ : @",
                                       "t < 0.2 || y > 0.4 ? @ : @"};
  const std::vector<std::string> leaves{
      "x",           "y",          "t", "0.7", "x*y", "sin(3*x - t)", "cos(x + 2*(y - t))",
      "exp(-x - t)", "hypot(x, y)"};
  Chance chance(12);
  int separated = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const std::string text = chance.text(forms, leaves, 3);
    BOOST_TEST_INFO_SCOPE(text);
    if (const Analysed expression(text); expression.terms()) {
      ++separated;
      const auto [error, peak] = error_and_peak(expression, unit_extent);
      BOOST_TEST(error <= 1e-13 * std::max(peak, 1.0));
    }
  }
  BOOST_TEST(separated >= 240);
}

BOOST_AUTO_TEST_CASE(bounds_prove_where_a_source_is_zero) {
  constexpr Extent away{{{0.6, 0.6}, {0.9, 0.9}}, 0, 0.2};
  for (const char* text :
       {"hypot(x - t, y) < 0.5 ? sqrt(0.25 - y^2) : 0", "max(0, 0.25 - x^2 - y^2)^4*sin(x*t)",
        "(abs(x - t) < 0.1)*tan(t*y)", "exp(-((x - t)^2 + y^2)/1e-4)", "t > 0.3 && x > t",
        "(1 - tanh(200*(x - t)))*besselj(1, x*t)", "(1 - sign(x - t))*mod(x, 0.1)"}) {
    BOOST_TEST(Analysed(text).bound(away) == 0, text);
    BOOST_TEST(Analysed(text).bound(unit_extent) > 0, text);
  }
  BOOST_TEST(std::isinf(Analysed("max(0, 0.5 - x)*sqrt(0.1 - t)").bound(away)));
}

BOOST_AUTO_TEST_CASE(no_smooth_function_seems_to_hide_a_feature_in_a_small_box) {
  constexpr Extent small{{{0.7, 0.3}, {0.7001, 0.3001}}, 0, 0};
  for (const std::string& name : function_names()) {
    const char* arguments = operation_named(name).arity() == 1 ? "(x)"
                            : name.starts_with("bessel")       ? "(3, x)"
                                                               : "(x, y)";
    const double spread = Analysed(name + arguments).spread(small);
    BOOST_TEST((spread < 1e-3 || !std::isfinite(spread)), name); // the latter claims nothing
  }
}

BOOST_AUTO_TEST_CASE(bounds_hold_for_random_expressions) {
  std::vector<std::string> forms{"@ + @",  "@ - @", "@*@",          "@/@",    "-@",     "@^2",
                                 "@^3",    "@^-1",  "@^-2",         "@^0.5",  "@^@",    "@ < @",
                                 "@ <= @", "@ > @", "@ >= @",       "@ == @", "@ != @", "@ && @",
                                 "@ || @", "@?@:@", "besselj(2, @)"};
  for (const std::string& name : function_names()) {
    forms.push_back(name + (operation_named(name).arity() == 1 ? "(@)" : "(@, @)"));
  }
  const std::vector<std::string> leaves{"x", "y", "t", "x - t", "40*y", "0", "1", "-2", "1e200*x"};
  Chance chance(7);
  int finite = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    // The shift and the `max` show each end of the interval, where a magnitude would hide one.
    const std::string text = fmt::format("max(0, {}{} + {})", trial % 2 == 0 ? "-" : "",
                                         chance.text(forms, leaves, 3), trial % 3 * 50);
    const Analysed expression(text);
    const double size = std::pow(10, chance.between(-3, 0.5));
    const Point corner{trial % 7 == 0 ? 0 : chance.between(-2, 2), chance.between(-2, 2)};
    const Extent extent{{corner, corner + Vector{size, size}}, 1, 1 + size};
    const double bound = expression.bound(extent);
    finite += std::isfinite(bound) ? 1 : 0;
    for (int sample = 0; std::isfinite(bound) && sample < 20; ++sample) {
      const auto [point, time] = sample == 0 ? std::pair{corner, 1.0} : chance.inside(extent);
      if (!(expression(point, time) <= bound)) {
        BOOST_FAIL(fmt::format("{} exceeds {} at {}, {}, {}", text, bound, point.x, point.y, time));
      }
    }
  }
  BOOST_TEST(finite >= 10'000);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf
