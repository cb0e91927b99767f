// What the solver tells its user, and what it accepts.

#include "rooms.hpp"

#include "support/hard_cases.hpp"

#include <kerf/solver/resolution.hpp>

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

std::string warning_for(Problem problem, int degree, int cells = 40) {
  problem.equation = Acoustics{343, 1.2};
  problem.initial = problem.initial ? problem.initial : [](Point, double, std::span<double>) {};
  problem.default_boundary = Wall{};
  problem.end_time = 0.02;
  return resolution_warning(Simulation(make_mesh(unit_grid(cells, cells), {}), problem, {degree}))
      .value_or("");
}

Problem tone(double frequency) {
  return {.equation = {}, .point_sources = {{{0.3, 0.4}, [=](double t, std::span<double> f) {
                                               f[0] = std::sin(turn * frequency * t);
                                             }}}};
}

bool says(const std::string& text, const std::string& words) {
  return text.find(words) != std::string::npos;
}

} // namespace

BOOST_AUTO_TEST_SUITE(resolution)

BOOST_AUTO_TEST_CASE(a_wave_of_the_shortest_length_arrives_one_percent_off) {
  // The end time is found at which five waves in a periodic box are just carried.
  for (int degree = 0; degree <= max_degree; ++degree) {
    const int cells = std::array{400, 60, 24, 16}[degree];
    const Mesh mesh = make_mesh({{0, 0}, {1, 1.0 / cells}, {cells, 1}, {true, true}}, {});
    Problem problem{
        .equation = Acoustics{},
        .exact = [](Point p, double t,
                    std::span<double> u) { u[0] = u[1] = std::sin(5 * turn * (p.x - t)); },
        .end_time = 1};
    for (int round = 0; round < 8; ++round) {
      const Resolution carried = resolution_of(Simulation(mesh, problem, {degree})).value();
      BOOST_TEST(carried.highest_frequency * carried.shortest_wavelength == 1,
                 boost::test_tools::tolerance(1e-12));
      problem.end_time *=
          std::pow(0.2 / carried.shortest_wavelength, std::array{2, 4, 4, 6}[degree]);
    }
    Simulation simulation(mesh, problem, {degree});
    const double projected = simulation.errors().l2[0];
    simulation.run();
    const double error = std::sqrt(std::pow(simulation.errors().l2[0], 2) - projected * projected) *
                         std::sqrt(2 * cells);
    BOOST_TEST((error >= 0.003 && error <= 0.02), "degree " << degree << ": " << error);
  }
}

BOOST_AUTO_TEST_CASE(data_beyond_the_grid_gets_advice_that_works) {
  BOOST_TEST(says(warning_for(tone(1e6), 2), "frequencies of about 1e+06"));
  BOOST_TEST(says(warning_for(tone(1e6), 2), "degree 3 would do on"));
  BOOST_TEST(says(warning_for(tone(1000), 0), "degree 2 would do on this grid"));
  BOOST_TEST(warning_for(tone(1000), 2).empty());

  const std::string advice = warning_for(tone(9000), 2);
  const int cells = std::stoi(advice.substr(advice.find("would do on ") + 12));
  Problem quiet{.equation = Acoustics{343, 1.2},
                .initial = [](Point, double, std::span<double>) {},
                .default_boundary = Wall{},
                .end_time = 0.02};
  const double carried =
      resolution_of(Simulation(make_mesh(unit_grid(cells, cells), {}), quiet, {3}))
          ->highest_frequency;
  BOOST_TEST((carried >= 9000 && carried <= 10'000));
  const std::array asked{100.0, 5e4};
  BOOST_TEST(says(resolution_warning(Simulation(make_mesh(unit_grid(9, 9), {}), quiet, {3}), asked)
                      .value_or(""),
                  "5e+04"));
}

BOOST_AUTO_TEST_CASE(pulses_are_judged_by_their_width_and_jumps_not_at_all) {
  const auto pulse = [](double width) {
    return Problem{.equation = {}, .initial = [=](Point p, double, std::span<double> u) {
                     u[0] =
                         101'325 + std::exp(-(std::pow(p.x - 0.31, 2) + std::pow(p.y - 0.62, 2)) /
                                            (width * width));
                   }};
  };
  BOOST_TEST(says(warning_for(pulse(0.01), 2), "the initial state"));
  BOOST_TEST(warning_for(pulse(0.012), 2, 300).empty());
  BOOST_TEST(warning_for({.equation = {},
                          .initial = [](Point p, double,
                                        std::span<double> u) { u[0] = p.x < 0.5 ? 1 : 0; }},
                         2)
                 .empty());
  const Field click = [](Point, double t, std::span<double> u) {
    u[0] = std::exp(-std::pow((t - 0.001) / 2e-6, 2));
  };
  BOOST_TEST(says(warning_for({.equation = {}, .boundaries = {{"left", Inflow{click}}}}, 2),
                  "boundary 'left'"));
  BOOST_TEST(says(warning_for({.equation = {}, .source = click}, 2), "the source"));
  Problem ping = tone(0);
  ping.point_sources[0].signal = [](double t, std::span<double> f) {
    f[0] = t < 4e-6 ? std::sin(turn * 1e6 * t) : 0;
  };
  BOOST_TEST(says(warning_for(ping, 2), "point source"));
}

BOOST_AUTO_TEST_CASE(a_wave_along_the_fine_axis_of_stretched_cells_raises_no_alarm) {
  for (const int rows : {1, 8}) {
    const auto doubt = [&](Vector direction) {
      const auto wave = [=](Point p, double, std::span<double> u) {
        u[0] = std::cos(6 * turn * dot(direction, p - Point{}));
      };
      const Problem duct{
          .equation = Acoustics{}, .initial = wave, .default_boundary = Wall{}, .end_time = 2};
      return resolution_warning(Simulation(make_mesh(unit_grid(80, rows), {}), duct, {2}))
          .has_value();
    };
    BOOST_TEST(!doubt({1, 0}));
    BOOST_TEST((rows == 1 || doubt({0, 1})));
  }
}

BOOST_AUTO_TEST_CASE(a_pulse_that_rises_out_of_underflow_is_not_taken_for_growth) {
  const auto late = [](double t, std::span<double> f) {
    f[0] = std::exp(-std::pow((t / 100 - 6) / 0.2, 2));
  };
  Simulation simulation(make_mesh(unit_grid(12, 12), {}),
                        {.equation = Acoustics{0.01},
                         .initial = [](Point, double, std::span<double>) {},
                         .point_sources = {{{0.3, 0.4}, late}},
                         .default_boundary = Wall{},
                         .end_time = 800},
                        {2});
  simulation.run();
  BOOST_TEST(simulation.totals().mass[0] == 20 * std::sqrt(std::numbers::pi),
             boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(slow_growth_is_noticed_at_a_few_times_the_data) {
  // Whole cells can take this step, but some round corners just cannot.
  int stopped = 0;
  for (const auto& [seed, longer] : {std::pair{5U, 1.2}, {21U, 1.2}, {37U, 1.13}, {53U, 1.16}}) {
    const Mesh mesh = make_mesh(unit_grid(8, 8), random_room(seed, 8), 1, Corners::split);
    const Problem problem{.equation = Elastic{1, 0.55},
                          .initial = white_noise,
                          .default_boundary = Clamped{},
                          .end_time = 30};
    const double usual = Simulation(mesh, problem, {1}).setup().cfl;
    Simulation simulation(mesh, problem, {.degree = 1, .cfl = longer * usual});
    const double start = simulation.totals().energy;
    try {
      simulation.run();
    } catch (const RunError&) {
      ++stopped;
    }
    BOOST_TEST(simulation.totals().energy <= 100 * start);
  }
  BOOST_TEST(stopped > 0);
}

BOOST_AUTO_TEST_CASE(energy_that_sources_bring_is_not_taken_for_growth) {
  const Mesh mesh =
      make_mesh(unit_grid(6, 6), {solid(Rectangle{{0.4, 0.5}, {0.45, 2}})}, 2, Corners::split);
  Problem driven{.equation = Acoustics{},
                 .initial = [](Point, double, std::span<double>) {},
                 .default_boundary = Wall{},
                 .end_time = 30};
  const Field ramp = [](Point p, double t, std::span<double> u) {
    u[0] = t > 3 ? std::exp(t) * std::sin(2 * t + p.x) : 0;
  };
  std::vector<Problem> problems(3, driven);
  problems[0].source = ramp;
  problems[1].boundaries = {{"left", Inflow{ramp}}};
  problems[2].point_sources = {
      {{0.4, 0.5}, [=](double t, std::span<double> f) { ramp({}, t, f); }}};
  for (const Problem& problem : problems) {
    Simulation simulation(mesh, problem, {2});
    simulation.run();
    BOOST_TEST(simulation.totals().energy > 1e20);
  }
}

BOOST_AUTO_TEST_CASE(a_probe_and_a_source_may_lie_on_a_curved_wall) {
  Problem problem = disc_mode();
  problem.probes = {{0.6, 0.8}};
  Simulation simulation(disc_mesh(20, 2), problem, {2});
  simulation.run();
  std::array<double, 3> exact{};
  problem.exact({0.6, 0.8}, problem.end_time, exact);
  BOOST_TEST(std::abs(simulation.take_probe_samples().back().values[0] - exact[0]) <= 2e-3);

  problem.point_sources = {{{-0.8, 0.6}, [](double, std::span<double> f) { f[0] = 2; }}};
  for (const int degree : {0, 2}) {
    Simulation driven(disc_mesh(20, degree), problem, {degree});
    const double before = driven.totals().mass[0];
    driven.run();
    BOOST_TEST(driven.totals().mass[0] - before == 2 * problem.end_time,
               boost::test_tools::tolerance(1e-11));
  }
  problem.probes = {{0.61, 0.8}};
  BOOST_CHECK_THROW(Simulation(disc_mesh(20, 2), problem, {2}), ProblemError);
}

BOOST_AUTO_TEST_CASE(sound_in_a_flow_is_reflected_by_walls_along_it) {
  // The first cross mode of a duct of width 1/2, at Mach 0.3.
  for (const double degrees : {0, 20}) {
    const Vector along{std::cos(degrees * turn / 360), std::sin(degrees * turn / 360)};
    const Vector across{-along.y, along.x};
    const auto with_flow = [](Eigen::MatrixXd matrix, double speed) {
      return matrix += speed * Eigen::MatrixXd::Identity(3, 3);
    };
    Problem duct{
        .equation =
            System{with_flow(Eigen::MatrixXd{{0, 1, 0}, {1, 0, 0}, {0, 0, 0}}, 0.3 * along.x),
                   with_flow(Eigen::MatrixXd{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}}, 0.3 * along.y)},
        .exact =
            [=](Point p, double t, std::span<double> u) {
              const double rate = std::hypot(4, turn);
              const double phase = 4 * dot(along, p - Point{}) - (rate + 0.3 * 4) * t;
              const double height = turn * dot(across, p - Point{0, 0.1});
              u[0] = std::cos(phase) * std::cos(height);
              const Vector v = 4 / rate * u[0] * along -
                               turn / rate * std::sin(phase) * std::sin(height) * across;
              u[1] = v.x;
              u[2] = v.y;
            },
        .boundaries = {{"body", Wall{}}},
        .default_boundary = Exact{},
        .end_time = 0.5};
    const auto mesh = [&](int cells) {
      return make_mesh(unit_grid(cells, cells),
                       {solid(HalfPlane{{0, 0.1}, degrees}),
                        solid(HalfPlane{Point{0, 0.1} + 0.5 * across, degrees + 180})});
    };
    BOOST_TEST(std::log2(l2_error(mesh(12), duct, {2}) / l2_error(mesh(24), duct, {2})) >= 2.7);
    BOOST_TEST(std::log2(l2_error(mesh(60), duct, {0}) / l2_error(mesh(120), duct, {0})) >= 0.8);
    duct.boundaries.emplace("left", Wall{});
    BOOST_CHECK_THROW(Simulation(mesh(12), duct), ProblemError);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
