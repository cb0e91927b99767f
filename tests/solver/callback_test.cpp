// What the solver does with a user's functions, and with numbers that are not.

#include "problems.hpp"
#include "thread_ranks.hpp"

#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>

#include <atomic>
#include <cmath>

namespace kerf::test {
namespace {

void silence(Point /*point*/, double /*time*/, std::span<double> /*values*/) {}

std::vector<double> end_state(const Mesh& mesh, const Problem& problem, int degree) {
  Simulation simulation(mesh, problem, {degree});
  simulation.run();
  return all_coefficients(simulation);
}

} // namespace

BOOST_AUTO_TEST_SUITE(callbacks)

BOOST_AUTO_TEST_CASE(components_that_a_function_leaves_alone_are_zero) {
  const auto problem = [](bool spelled_out) {
    const auto pressure = [spelled_out](double time, std::span<double> f) {
      f[0] = 1 + time;
      std::fill(f.begin() + 1, spelled_out ? f.end() : f.begin() + 1, 0);
    };
    const auto push = [](double /*time*/, std::span<double> f) { std::ranges::fill(f, 5); };
    return Problem{
        .equation = Acoustics{},
        .initial = silence,
        .point_sources = {{{0.2, 0.3}, push}, {{0.7, 0.6}, pressure}},
        .boundaries = {{"left", Inflow{[=](Point, double t, auto u) { push(t, u); }}},
                       {"right", Inflow{[=](Point, double t, auto u) { pressure(t, u); }}}},
        .default_boundary = Wall{},
        .end_time = 0.1};
  };
  const Mesh mesh = make_mesh(unit_grid(6, 6), {});
  for (const int degree : {0, 2}) {
    BOOST_CHECK(end_state(mesh, problem(false), degree) == end_state(mesh, problem(true), degree));
  }
}

BOOST_AUTO_TEST_CASE(a_function_that_throws_leaves_the_state_whole) {
  const Mesh mesh = line_mesh(12, 30, Role::solid);
  for (const int degree : {0, 2}) {
    for (const bool in_source : {false, true}) {
      BOOST_TEST_INFO_SCOPE("degree " << degree << ", in the source: " << in_source);
      std::atomic<bool> failing = false;
      Problem problem = ramp_reflection();
      const Field field = [&, exact = problem.exact](Point p, double t, std::span<double> u) {
        if (failing && t > 0.2 && p.y > 0.8) {
          throw std::domain_error("no data");
        }
        exact(p, t, u);
      };
      (in_source ? problem.source : problem.exact) = field;
      const std::vector<double> expected = end_state(mesh, problem, degree);

      failing = true;
      Simulation simulation(mesh, problem, {degree}, {.steps_per_pass = 4});
      BOOST_CHECK_THROW(simulation.run(), std::domain_error);
      failing = false;
      Simulation undisturbed(mesh, problem, {degree});
      undisturbed.advance(simulation.step());
      BOOST_CHECK(all_coefficients(simulation) == all_coefficients(undisturbed));
      simulation.run();
      BOOST_CHECK(all_coefficients(simulation) == expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_run_that_blew_up_cannot_go_on_or_be_checkpointed) {
  Simulation simulation(line_mesh(20, 30, Role::solid), ramp_reflection(),
                        {.stabilization = Stabilization::none});
  BOOST_CHECK_THROW(simulation.run(), RunError);
  const std::int64_t step = simulation.step();
  BOOST_CHECK_THROW(simulation.advance(1), RunError);
  BOOST_CHECK_THROW(std::ignore = simulation.progress(), RunError);
  BOOST_TEST(simulation.step() == step);
}

BOOST_AUTO_TEST_CASE(a_failure_on_one_rank_at_any_call_reaches_all) {
  const Mesh mesh = line_mesh(4, 30, Role::interface);
  bool failed = true;
  for (int fatal_call = 1; failed; fatal_call += 1 + fatal_call / 3) {
    const auto errors = on_ranks(3, [&](const Ranks& ranks) {
      int calls = 0;
      const auto value = [&](double result) {
        return ranks->rank() == 1 && ++calls == fatal_call ? throw RunError("broken") : result;
      };
      const Problem problem{
          .equation = StreamFunction{[&](Point p) { return value(p.y + p.x * p.x); }},
          .exact = [&](Point p, double, std::span<double> u) { u[0] = value(p.x); },
          .default_boundary = Exact{},
          .end_time = 0.1};
      Simulation simulation(mesh, problem, {1}, {.threads = 1, .ranks = ranks});
      simulation.run();
      std::ignore = simulation.errors();
    });
    failed = !errors[1].empty();
    BOOST_TEST(errors == std::vector<std::string>(3, failed ? "broken" : ""),
               boost::test_tools::per_element());
    BOOST_TEST((failed || fatal_call > 1000));
  }
}

BOOST_AUTO_TEST_CASE(a_nan_shows_in_every_norm_and_in_the_monitor) {
  const Mesh mesh = line_mesh(8, 30, Role::solid);
  for (const int count : {1, 3}) {
    std::vector<double> figures;
    on_ranks(count, [&](const Ranks& ranks) {
      Simulation simulation(mesh, ramp_reflection(), {}, {.ranks = ranks});
      Monitor monitor;
      monitor.record(simulation.totals());
      const std::vector<double> sound = all_coefficients(simulation);
      std::vector<double> spoiled = sound;
      spoiled[9] = ranks->rank() == count - 1 ? NAN : 0;
      simulation.set_coefficients(simulation.own_cells(), spoiled);
      const Errors errors = simulation.errors();
      monitor.record(simulation.totals());
      simulation.set_coefficients(simulation.own_cells(), sound);
      monitor.record(simulation.totals());
      if (ranks->rank() == 0) {
        figures = {errors.l1[0],   errors.l2[0],          errors.linf[0],         monitor.min[0],
                   monitor.max[0], monitor.mass_defect(), monitor.energy_growth()};
      }
    });
    BOOST_TEST(std::ranges::count_if(figures, [](double x) { return std::isnan(x); }) == 7);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
