#include "expression/batch.hpp"
#include "support/refusal.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <future>
#include <numbers>

namespace kerf {
namespace {

Expressions of_place_and_time(const std::string& text, const Scope& scope = {}) {
  return {{{text, "case.toml:7: key"}}, {"x", "y", "t"}, scope};
}

double value_at(const std::string& text, double x = 0, double y = 0, double t = 0) {
  return of_place_and_time(text)(std::array{x, y, t});
}

Scope scope_of(const std::vector<std::array<std::string, 2>>& constants,
               const std::vector<std::array<std::string, 2>>& definitions = {}) {
  Scope scope;
  for (const auto& [name, text] : constants) {
    scope.add(name, Scope::Kind::constant, {text, name});
  }
  for (const auto& [name, text] : definitions) {
    scope.add(name, Scope::Kind::definition, {text, name});
  }
  scope.resolve();
  return scope;
}

} // namespace

BOOST_AUTO_TEST_SUITE(expressions)

BOOST_AUTO_TEST_CASE(read_as_a_mathematician_would) {
  BOOST_TEST(value_at("pi") == std::numbers::pi);
  BOOST_TEST(value_at("-x^2", 3) == -9);
  BOOST_TEST(value_at("-2^2") == -4);
  BOOST_TEST(value_at("1 - -2^2") == 5);
  BOOST_TEST(value_at("2^3^2") == 512);
  BOOST_TEST(value_at("2^-x*3", 1) == 1.5);
  BOOST_TEST(value_at("12/-x*3", 2) == -18);
  BOOST_TEST(value_at("1/2*x", 8) == 4);
  BOOST_TEST(value_at("x - y - t", 1, 2, 4) == -5);
  BOOST_TEST(value_at("sqrt (x)\n + +1.5e1", 4) == 17);
  BOOST_TEST(value_at("log(x)", 10) == std::log(10.0));
  BOOST_TEST(value_at("mod(x, 1)", -0.25) == 0.75);
  BOOST_TEST(value_at("min(3, x, 2) + max(x, y) + min(7)", 1, 10) == 18);
  BOOST_TEST(value_at("atan2(y, x)", -1, 0) == std::numbers::pi);
}

BOOST_AUTO_TEST_CASE(read_every_form_of_number) {
  BOOST_TEST(value_at("1. + .5 + 1.E1 + 25e-2 + 007") == 18.75);
  BOOST_TEST(value_at("5e-324") == std::numeric_limits<double>::denorm_min());
  BOOST_TEST(value_at("1e-999") == 0);
}

BOOST_AUTO_TEST_CASE(compare_with_the_precedence_of_c) {
  BOOST_TEST(value_at("0.2 < 0.5 != 0.7 < 0.5") == 1);
  BOOST_TEST(value_at("2 == 2 < 3") == 0);
  BOOST_TEST(value_at("1 || 0 && 0") == 1);
  BOOST_TEST(value_at("3 > 1 + 1 && 2 != 1") == 1);
}

BOOST_AUTO_TEST_CASE(may_be_long_without_being_deep) {
  std::string cases;
  for (int k = 0; k <= max_expression_depth; ++k) {
    cases += "x?1:";
  }
  BOOST_TEST(value_at(cases + "7") == 7);
  const std::size_t deepest = max_expression_depth - 1;
  BOOST_TEST(value_at(std::string(deepest, '(') + "x" + std::string(deepest, ')'), 3) == 3);
}

BOOST_AUTO_TEST_CASE(keep_the_order_of_their_arithmetic) {
  const double x = 1e6 + 0.1;
  BOOST_TEST(value_at("0.7*(x - 1e6)", x) == 0.7 * (x - 1e6));
  BOOST_TEST(value_at("x/49", 49) == 1);
}

BOOST_AUTO_TEST_CASE(choose_between_branches) {
  const std::string steps = "x < 0 ? -1 : x <= 1 && y != 2 ? 5 : y == 2 || t > 0 ? 6 : 7";
  BOOST_TEST(value_at(steps, -1) == -1);
  BOOST_TEST(value_at(steps, 1) == 5);
  BOOST_TEST(value_at(steps, 1, 2) == 6);
  BOOST_TEST(value_at(steps, 2) == 7);
  BOOST_TEST(value_at("0.5 && 0.5") == 1);
  BOOST_TEST(value_at("2*(x > 0 ? 1 : 2) + 3", 1) == 5);
  BOOST_TEST(value_at("x > 0 ? log(x) : 4", -1) == 4);
  BOOST_TEST(value_at("x > 0 && log(x) < 1", -1) == 0);
}

BOOST_AUTO_TEST_CASE(have_bessel_functions) {
  BOOST_TEST(std::abs(value_at("besselj(0, x)", 2.404825557695773)) < 1e-15);
  // The Wronskian.
  BOOST_TEST(value_at("besselj(4, x)*bessely(3, x) - besselj(3, x)*bessely(4, x)", 2.5) ==
                 2 / (std::numbers::pi * 2.5),
             boost::test_tools::tolerance(1e-14));
  BOOST_TEST(value_at("besselj(-1, x) + besselj(1, x)", 2) == 0);
}

BOOST_AUTO_TEST_CASE(are_refused_with_the_cause) {
  for (const auto& row : std::vector<std::array<std::string, 2>>{
           {"x = 1", "=="},
           {"x, y", "comma"},
           {"0,5*x", "comma"},
           {"x,-", "comma"},
           {"0 < x < 1", "do not chain"},
           {"x**2", "'^'"},
           {"sinn(x)", "did you mean 'sin'"},
           {"1 + PI", "did you mean 'pi'"},
           {"_pi", "unknown name"},
           {"sin", "needs brackets"},
           {"sin(x", "parenthesis"},
           {"2x", "at character 2, but found 'x'; a product needs '*'"},
           {"x*", "expected a value at the end"},
           {"x)", "found ')'"},
           {"x ? 1", "':'"},
           {"2 × 3", "found '×'"},
           {"atan2(x)", "takes two arguments, not 1"},
           {"min()", "expected a value"},
           {"1e999", "too large"},
           {std::string("1\0", 2), "null character"},
           {std::string(4000, '(') + "1" + std::string(4000, ')'), "nested deeper"},
           {std::string(4000, '-') + "1", "nested deeper"},
           {"", "empty"},
           {"besselj(0.5, 1)", "NaN"},
           {std::string(max_expression_length + 1, '1'), "limit"}}) {
    test::check_refusal([&] { value_at(row[0]); }, {"case.toml:7: key", row[1]});
  }
}

BOOST_AUTO_TEST_CASE(say_where_they_are_not_finite) {
  test::check_refusal([] { value_at("sqrt(x)", -1, 2, 0.5); },
                      {"case.toml:7: key: \"sqrt(x)\" is NaN at x = -1, y = 2, t = 0.5"});
  test::check_refusal([] { value_at("1/x"); }, {"infinite"});
  for (const char* hidden : {"sqrt(x) > 0 ? 1 : 0", "max(0, sqrt(x))", "sign(sqrt(x))"}) {
    test::check_refusal([&] { value_at(hidden, -1); }, {"NaN"});
  }
}

BOOST_AUTO_TEST_CASE(use_names_defined_in_any_order) {
  const Scope scope = scope_of({{"a", "2*b"}, {"b", "z + 1"}, {"z", "3"}, {"spare", "1"}},
                               {{"far", "a*r"}, {"r", "hypot(x, y)"}});
  const Expressions field = of_place_and_time("far + t", scope);
  BOOST_TEST(field(std::array{3.0, 4.0, 1.0}) == 41);
  BOOST_TEST(field.code().names_used == (std::vector<std::string>{"a", "r", "far"}));
  test::check_refusal([&] { std::ignore = scope.constant({"far", "end"}); },
                      {"end", "cannot depend on x"});
  test::check_refusal([] { scope_of({{"a", "b"}, {"b", "c"}, {"c", "b"}}); }, {"b -> c -> b"});
  test::check_refusal([] { scope_of({{"a", "x"}}); }, {"[definitions]"});
  test::check_refusal([] { scope_of({{"a", "1/0"}}); }, {"infinite"});
  test::check_refusal([] { scope_of({{"t", "1"}}); }, {"already has a meaning"});
}

BOOST_AUTO_TEST_CASE(give_many_points_the_values_of_each_alone) {
  std::string series = "0"; // more registers than a full block has room for
  for (int k = 1; k < 400; ++k) {
    series += fmt::format("+sin({}*x-t)", k);
  }
  for (const std::string& last : {std::string("-y^3"), series}) {
    std::vector<ExpressionText> sources;
    for (const std::string& text :
         std::vector<std::string>{"2", "y", "t", "cos(3*t)",
                                  "x < y && t > 0 ? exp(-t)*hypot(x, y) : max(x/2, t)", last}) {
      sources.push_back({text, "key"});
    }
    const Expressions field(sources, {"x", "y", "t"}, {});
    for (const std::size_t count : {0U, 1U, 2U, 64U, 150U}) {
      std::vector<Point> points;
      std::vector<double> alone(count * sources.size());
      for (std::size_t k = 0; k < count; ++k) {
        const auto angle = static_cast<double>(k);
        points.push_back({std::cos(angle), std::sin(angle)});
        field(std::array{points[k].x, points[k].y, 0.3},
              std::span(alone).subspan(k * sources.size()));
      }
      std::vector<double> together(alone.size());
      batch_field(field).at_points(points, 0.3, together);
      BOOST_TEST(together == alone);
    }
  }
}

BOOST_AUTO_TEST_CASE(name_the_first_of_many_points_that_fails) {
  std::vector<Point> points(100, Point{1, 1});
  points[70] = {-1, 5};
  points[90] = {-2, 6};
  std::vector<double> values(points.size());
  test::check_refusal(
      [&] { batch_field(of_place_and_time("sqrt(x)")).at_points(points, 2, values); },
      {"NaN at x = -1, y = 5, t = 2"});
}

BOOST_AUTO_TEST_CASE(show_what_each_part_depends_on) {
  const Expressions field = of_place_and_time("exp(-x^2 - y^2)*sin(2*pi*t)");
  const Code& code = field.code();
  const Instruction& product = code.instructions.back();
  BOOST_TEST((product.operation.kind == Operation::Kind::multiply));
  BOOST_TEST(code.depends_on[product.operands[0]] == VariableSet(0b011));
  BOOST_TEST(code.depends_on[product.operands[1]] == VariableSet(0b100));
}

BOOST_AUTO_TEST_CASE(can_be_called_from_many_threads) {
  const Expressions field = of_place_and_time("x*x + y");
  const auto mistakes = [&](double x) {
    int count = 0;
    for (int y = 0; y < 200'000; ++y) {
      count += field(std::array<double, 3>{x, 1.0 * y, 0}) == x * x + y ? 0 : 1;
    }
    return count;
  };
  auto other = std::async(std::launch::async, mistakes, 2.0);
  BOOST_TEST(mistakes(3) == 0);
  BOOST_TEST(other.get() == 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf
