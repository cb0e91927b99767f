#include "problems.hpp"

#include <kerf/solver/field_structure.hpp>

#include <boost/test/unit_test.hpp>
#include <hwy/highway.h>

#include <cmath>
#include <stdexcept>

namespace kerf::test {
namespace {

/// sin(3x) cos(y) · signal(t), in the last component.
Problem with_standing_source(Problem problem, const std::function<double(double)>& signal,
                             bool by_axis) {
  const std::size_t component = component_names(problem.equation).size() - 1;
  const auto along_x = [](double x) { return std::sin(3 * x); };
  const auto along_y = [](double y) { return std::cos(y); };
  FieldTerm term{component, [=](Point p, double, auto f) { f[0] = along_x(p.x) * along_y(p.y); },
                 signal};
  if (by_axis) {
    term.along_x = along_x;
    term.along_y = along_y;
  }
  problem.source = with_structure(
      [=](Point p, double t, auto f) { f[component] = along_x(p.x) * along_y(p.y) * signal(t); },
      {.terms = [term](const Extent&) { return std::vector{term}; }});
  return problem;
}

Eigen::VectorXd final_coefficients(const Mesh& mesh, const Problem& problem, int degree) {
  Simulation simulation(mesh, problem, {degree}, {.steps_per_pass = 3});
  simulation.run();
  const std::vector<double> values = all_coefficients(simulation);
  return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
}

} // namespace

BOOST_AUTO_TEST_SUITE(structured_sources)

BOOST_AUTO_TEST_CASE(terms_give_what_values_do_for_every_equation_and_instruction_set) {
  const Mesh mesh = line_mesh(21, 30, Role::interface);
  const StreamFunction swirl{[](Point p) { return p.y + p.x * p.x; }};
  for (const Problem& base : {two_waves(40), step_advection(swirl, {})}) {
    for (const int degree : {0, 2}) {
      for (const bool by_axis : {false, true}) {
        const Problem problem = with_standing_source(
            with_steps(base, mesh, {degree}, 5), [](double t) { return std::cos(9 * t); }, by_axis);
        Problem plain = problem;
        plain.source = [&](Point p, double t, auto f) { problem.source(p, t, f); };
        const Eigen::VectorXd expected = final_coefficients(mesh, plain, degree);
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
          BOOST_TEST_INFO_SCOPE(degree << ", " << by_axis << ", " << hwy::TargetName(target));
          hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
          const Eigen::VectorXd found = final_coefficients(mesh, problem, degree);
          hwy::SetSupportedTargetsForTest(0);
          BOOST_TEST((found - expected).cwiseAbs().maxCoeff() <= 1e-13);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_signal_that_throws_leaves_the_state_whole) {
  const Mesh mesh = line_mesh(12, 30, Role::solid);
  bool failing = true;
  const auto signal = [&](double t) {
    return failing && t > 0.2 ? throw std::domain_error("no data") : t;
  };
  const Problem problem = with_standing_source(ramp_reflection(), signal, true);
  Simulation simulation(mesh, problem, {1}, {.threads = 1, .steps_per_pass = 4});
  BOOST_CHECK_THROW(simulation.run(), std::domain_error);
  failing = false;
  simulation.run();
  Simulation undisturbed(mesh, problem, {1});
  undisturbed.run();
  BOOST_CHECK(all_coefficients(simulation) == all_coefficients(undisturbed));
  BOOST_CHECK(simulation.totals().supplied == undisturbed.totals().supplied);
}

BOOST_AUTO_TEST_CASE(terms_that_would_take_more_memory_than_sampling_are_not_used) {
  const auto steps_per_pass = [](std::size_t term_count) {
    Problem problem = step_advection(Advection{{1, 0}}, {1, 0});
    const FieldTerm term{0, [](Point p, double, auto f) { f[0] = p.x; }, [](double) { return 1; }};
    problem.source = with_structure(
        [=](Point p, double, auto f) { f[0] = static_cast<double>(term_count) * p.x; },
        {.terms = [=](const Extent&) { return std::vector(term_count, term); }});
    const Simulation simulation(line_mesh(400, 30, Role::interface), problem, {},
                                {.steps_per_pass = 4});
    return simulation.setup().steps_per_pass;
  };
  BOOST_TEST(steps_per_pass(1) == 4);
  BOOST_TEST(steps_per_pass(20) == 1);
}

BOOST_AUTO_TEST_CASE(a_faulty_term_is_refused) {
  const Field one = [](Point, double, auto f) { f[0] = 1; };
  const auto undefined = [](double) { return std::nan(""); };
  for (const FieldTerm& term : std::vector<FieldTerm>{
           {3, one, [](double t) { return t; }}, {0, one, {}}, {0, one, undefined}}) {
    Problem problem = ramp_reflection();
    problem.source =
        with_structure(one, {.terms = [&](const Extent&) { return std::vector{term}; }});
    BOOST_CHECK_EXCEPTION(
        Simulation(line_mesh(4, 30, Role::solid), problem).run(), ProblemError,
        [](const ProblemError& error) { return error.part() == ProblemError::Part::source; });
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
