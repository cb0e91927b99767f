#include "common/expression.hpp"
#include "refusal.hpp"

#include <boost/test/unit_test.hpp>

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
           {"2x", "Unexpected"},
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
  BOOST_TEST(field.names_used() == (std::vector<std::string>{"a", "r", "far"}));
  test::check_refusal([&] { std::ignore = scope.constant({"far", "end"}); },
                      {"end", "cannot depend on x"});
  test::check_refusal([] { scope_of({{"a", "b"}, {"b", "c"}, {"c", "b"}}); }, {"b -> c -> b"});
  test::check_refusal([] { scope_of({{"a", "x"}}); }, {"[definitions]"});
  test::check_refusal([] { scope_of({{"a", "1/0"}}); }, {"infinite"});
  test::check_refusal([] { scope_of({{"t", "1"}}); }, {"already has a meaning"});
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
