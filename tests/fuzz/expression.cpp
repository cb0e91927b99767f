#include "target.hpp"

#include <expression/batch.hpp>
#include <expression/structure.hpp>

#include <array>
#include <cmath>

/// Lines after the first define the names a and b.
void kerf::fuzz::run(std::string_view bytes) {
  const auto take_source = [&] {
    const std::string line(bytes.substr(0, bytes.find('\n')));
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    return ExpressionText{line, "input"};
  };
  const ExpressionText source = take_source();
  Scope scope;
  if (!bytes.empty()) {
    scope.add("a", Scope::Kind::constant, take_source());
  }
  if (!bytes.empty()) {
    scope.add("b", Scope::Kind::definition, take_source());
  }
  scope.resolve();
  const Expressions expression({source}, {"x", "y", "t"}, scope);
  const double value = expression(std::array{0.3, -2.0, 0.0});
  require(std::isfinite(value), "a value is finite or refused");
  std::array<double, 2> values{};
  batch_field(expression).at_points(std::array{Point{1, 1}, Point{0.3, -2}}, 0, values);
  require(values[1] == value, "a point has the same value among others");

  const Field field = structured_field(expression);
  const Extent extent{{{0, -2}, {1, 1}}, 0, 1};
  double bound = 0;
  structure_of(field)->bound(extent, {&bound, 1});
  require(std::abs(value) <= bound + 1e-300, "a bound holds");
  const auto terms = structure_of(field)->terms(extent);
  require(!terms || !terms->empty() || value == 0, "only zero has no terms");
}
