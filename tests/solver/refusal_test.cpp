#include "problems.hpp"

#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>

namespace kerf::test {
namespace {

using Culprit = ProblemError::Part;

void expect_refusal(Culprit part, const std::string& words, const Problem& problem,
                    const Scheme& scheme = {}, const Mesh& mesh = line_mesh(8, 30, Role::solid)) {
  BOOST_TEST_INFO_SCOPE(words);
  try {
    Simulation(mesh, problem, scheme).run();
    BOOST_ERROR("it was accepted");
  } catch (const ProblemError& error) {
    BOOST_CHECK(error.part() == part);
    BOOST_TEST(std::string(error.what()).find(words) != std::string::npos, error.what());
  }
}

template <class Change> Problem changed(Problem problem, const Change& change) {
  change(problem);
  return problem;
}

Problem with_equation(Equation equation, BoundaryCondition on_ramp = Open{}) {
  Problem problem = step_advection(std::move(equation), {});
  problem.boundaries["ramp"] = std::move(on_ramp);
  return problem;
}

} // namespace

BOOST_AUTO_TEST_SUITE(refusals)

BOOST_AUTO_TEST_CASE(bad_equations) {
  const Eigen::MatrixXd one = Eigen::MatrixXd::Identity(2, 2);
  const Eigen::MatrixXd skew{{0, 1}, {2, 0}};
  expect_refusal(Culprit::matrix_a, "A is not symmetric: row 1, column 2 is 1 but",
                 with_equation(System{skew, one}));
  expect_refusal(Culprit::matrix_b, "B is not symmetric", with_equation(System{one, skew}));
  expect_refusal(Culprit::matrix_b, "must be 2 by 2", with_equation(System{one, one.row(0)}));
  expect_refusal(Culprit::matrix_h, "not positive definite", with_equation(System{one, one, -one}));
  expect_refusal(Culprit::matrix_a, "not finite", with_equation(System{one * NAN, one}));
  expect_refusal(Culprit::sound_speed, "positive", with_equation(Acoustics{0, 1}));
  expect_refusal(Culprit::density, "positive", with_equation(Acoustics{1, -1}));
}

BOOST_AUTO_TEST_CASE(bad_schemes) {
  const Problem wind = with_equation(Advection{{std::sqrt(0.75), 0.5}});
  expect_refusal(Culprit::cfl, "the largest that works is 0.732", wind, {.cfl = 0.74});
  expect_refusal(Culprit::cfl, "the largest that works is 0.5", ramp_reflection(), {.cfl = 0.51});
  expect_refusal(Culprit::cfl, "at degree 3", ramp_reflection(), {.degree = 3, .cfl = 0.4});
  expect_refusal(Culprit::cfl, "positive", wind, {.cfl = 0});
  expect_refusal(Culprit::degree, "0 to 3", wind, {4});
  expect_refusal(Culprit::stabilization, "degree 0 only", wind, {1, Stabilization::dod_paper});
  expect_refusal(Culprit::stabilization, "commute", ramp_reflection(),
                 {0, Stabilization::dod_paper});
  expect_refusal(Culprit::end_time, "steps", changed(wind, [](auto& p) { p.end_time = 1e30; }));
  expect_refusal(Culprit::size, "GB of memory",
                 changed(ramp_reflection(), [](auto& p) { p.boundaries.clear(); }), {3},
                 make_mesh(unit_grid(100'000, 100'000), {}));
}

BOOST_AUTO_TEST_CASE(bad_boundaries) {
  const Problem sound = ramp_reflection();
  expect_refusal(Culprit::boundary, "'left' has no condition",
                 changed(sound, [](auto& p) { p.default_boundary.reset(); }));
  expect_refusal(Culprit::boundary, "'wing'",
                 changed(sound, [](auto& p) { p.boundaries["wing"] = Wall{}; }));
  expect_refusal(Culprit::boundary, "none is given",
                 changed(sound, [](auto& p) { std::swap(p.exact, p.initial); }));
  expect_refusal(Culprit::boundary, "cannot be soft", with_equation(Advection{{1, 0}}, Soft{}));
  for (const Equation& crossing :
       {Equation(Advection{{0.866, 0.5}}), Equation(StreamFunction{[](Point p) { return p.y; }}),
        Equation(VelocityField{[](Point) { return Vector{0.866, 0.5}; }})}) {
    expect_refusal(Culprit::boundary, "crosses the wall 'ramp'", with_equation(crossing, Wall{}));
  }
  const Mesh bump = make_mesh(unit_grid(20, 20), {solid(Polygon{{{-1, -1},
                                                                 {2, -1},
                                                                 {2, 0.2},
                                                                 {0.9, 0.2},
                                                                 {0.8, 0.3},
                                                                 {0.2, 0.3},
                                                                 {0.1, 0.2},
                                                                 {-1, 0.2}}},
                                                        "ramp")});
  expect_refusal(Culprit::boundary, "crosses the wall 'ramp'",
                 with_equation(StreamFunction{[](Point p) { return p.y; }}, Wall{}), {}, bump);
  const Mesh bump_on_the_box = make_mesh(
      unit_grid(20, 20), {solid(Polygon{{{0.1, 0}, {0.2, 0.1}, {0.8, 0.1}, {0.9, 0}}}, "ramp")});
  expect_refusal(Culprit::boundary, "crosses the wall 'ramp'",
                 with_equation(StreamFunction{[](Point p) { return p.y; }}, Wall{}), {},
                 bump_on_the_box);
  const StreamFunction off_centre{[](Point p) { return std::pow(p.x - 0.01, 2) + p.y * p.y; }};
  expect_refusal(Culprit::boundary, "crosses the wall 'body'", annulus_rotation(off_centre), {},
                 annulus_mesh(32, 0));
  expect_refusal(Culprit::equation, "periodic seam",
                 step_advection(StreamFunction{[](Point p) { return p.x * p.y; }}, {}), {},
                 make_mesh(unit_grid(4, 4, {false, true}), {}));
}

BOOST_AUTO_TEST_CASE(bad_data) {
  const Problem sound = ramp_reflection();
  const Field late_nan = [](Point, double t, std::span<double> u) { u[0] = t > 0.2 ? NAN : 0; };
  const Field nan = [](Point, double, std::span<double> u) { u[2] = NAN; };
  expect_refusal(Culprit::initial, "not finite at (",
                 changed(sound, [&](auto& p) { p.initial = nan; }));
  expect_refusal(Culprit::source, "t = 0.25",
                 changed(sound, [&](auto& p) { p.source = late_nan; }));
  expect_refusal(Culprit::boundary, "'top' is not finite",
                 changed(sound, [&](auto& p) { p.boundaries["top"] = Inflow{late_nan}; }));
  expect_refusal(Culprit::initial, "no initial state",
                 changed(sound, [](auto& p) { p.exact = nullptr; }));
  expect_refusal(Culprit::probe, "outside the domain",
                 changed(sound, [](auto& p) { p.probes = {{0.9, 0.1}}; }));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
