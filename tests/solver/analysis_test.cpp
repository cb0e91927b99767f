#include "problems.hpp"
#include "support/refusal.hpp"

#include <boost/test/unit_test.hpp>

#include <numbers>
#include <numeric>

namespace kerf::test {
namespace {

/// Damped sound that is the same everywhere: p = exp(−t).
Problem fading_pressure(double pressure) {
  return {.equation = Acoustics{},
          .initial = [pressure](Point, double, std::span<double> u) { u[0] = pressure; },
          .default_boundary = Wall{},
          .probes = {{0.3, 0.3}},
          .end_time = 20,
          .properties = {{Property::damping, 1.0}},
          .analysis = {.frequencies = {0.1}}};
}

std::string warnings_of(const Simulation& simulation) {
  const std::vector<std::string> all = simulation.answers().warnings;
  return std::accumulate(all.begin(), all.end(), std::string());
}

} // namespace

BOOST_AUTO_TEST_SUITE(analysis)

BOOST_AUTO_TEST_CASE(a_first_state_that_is_set_from_outside_is_transformed_from_its_start) {
  const Mesh mesh = make_mesh({.cells = {4, 4}}, {});
  Simulation simulation(mesh, fading_pressure(0), {2});
  simulation.set_coefficients(simulation.own_cells(),
                              all_coefficients(Simulation(mesh, fading_pressure(1), {2})));
  simulation.run();
  const std::complex<double> exact = 1.0 / std::complex(1.0, -0.2 * std::numbers::pi);
  BOOST_TEST(std::abs(simulation.answers().probes[0](0, 0) - exact) < 2e-4);
  BOOST_TEST(simulation.take_probe_samples()[0].values[0] == 1,
             boost::test_tools::tolerance(1e-14));
}

BOOST_AUTO_TEST_CASE(a_run_that_goes_quiet_in_its_last_steps_gets_no_warning) {
  const Mesh mesh = make_mesh({.cells = {4, 4}}, {});
  Problem problem = with_steps(fading_pressure(1), mesh, {2}, 127);
  problem.analysis = {};
  for (const double margin : {2.0, 0.5}) {
    problem.quiet = margin * std::exp(-2 * problem.end_time);
    Simulation simulation(mesh, problem, {2});
    simulation.run();
    BOOST_TEST(warnings_of(simulation).empty() == (margin > 1));
  }
}

BOOST_AUTO_TEST_CASE(answers_before_the_signal_say_so) {
  Problem problem = fading_pressure(1);
  problem.analysis.reference = [](double t) { return t > 5 && t < 6 ? 1 : 0; };
  Simulation simulation(make_mesh({.cells = {4, 4}}, {}), problem, {1});
  simulation.advance(5);
  check_mentions(warnings_of(simulation), {"has not begun"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
