#include "plane_waves.hpp"
#include "rooms.hpp"
#include "support/refusal.hpp"
#include "thread_ranks.hpp"

#include <boost/test/data/test_case.hpp>
#include <boost/test/unit_test.hpp>

#include <numbers>
#include <numeric>

namespace kerf::test {
namespace {

void stillness(Point /*point*/, double /*time*/, std::span<double> /*values*/) {}

/// The largest difference at probes near the sides from a run in a box whose echoes come too late,
/// over the largest value there.
double echo_of(const std::vector<Shape>& shapes, Problem problem, int degree,
               Absorbing layer = {}) {
  const int cells = degree == 0 ? 48 : 16;
  problem.initial = [](Point p, double, std::span<double> u) {
    u[0] = std::exp(-14 * (std::pow(p.x - 0.13, 2) + std::pow(p.y - 0.05, 2)));
  };
  problem.probes = {{0.95, 0.1}, {0.93, 0.94}, {-0.3, 0.96}, {-0.95, 0.4}, {0.2, 0.3}};
  problem.end_time = 3.5;
  const auto signals = [&](int width, const BoundaryCondition& sides) {
    const double half = width;
    problem.default_boundary = sides;
    Simulation simulation(
        make_mesh({{-half, -half}, {half, half}, {cells * width, cells * width}}, shapes), problem,
        {degree});
    simulation.run();
    std::vector<double> values;
    for (const ProbeSample& sample : simulation.take_probe_samples()) {
      for (std::size_t k = 0; k < sample.values.size(); k += simulation.components()) {
        values.push_back(sample.values[k]);
      }
    }
    return Eigen::MatrixXd(Eigen::Map<Eigen::MatrixXd>(values.data(), 5, std::ssize(values) / 5));
  };
  const Eigen::MatrixXd wide = signals(3, Open{});
  const double echo =
      (signals(1, layer) - wide).cwiseAbs().maxCoeff() / wide.topRows(4).cwiseAbs().maxCoeff();
  BOOST_TEST_MESSAGE("equation " << problem.equation.index() << ", degree " << degree << ": echo "
                                 << echo);
  return echo;
}

/// Sloping ground, a slanted duct, a sheet, a material and a sliver, all of which cross the sides.
Mesh crossed_mesh(int cells, int degree) {
  const auto band = [](double left, double right, double width) {
    return Polygon{{{-1, left}, {2, right}, {2, right + width}, {-1, left + width}}};
  };
  return make_mesh({.cells = {cells, cells}},
                   {{"soil", Role::interface, band(-1, -1.3, 1.45)},
                    {"ground", Role::solid, HalfPlane{{0, 0.1999}, -7}},
                    {"ground", Role::solid, band(-0.1, 2.3, 0.03)},
                    {"ground", Role::solid, band(-0.05, 2.35, 0.03)},
                    {"sheet", Role::interface, band(0.5, 0.7, 1e-4)}},
                   degree, degree > 0 ? Corners::split_with_interfaces : Corners::as_cut);
}

Problem crossed_problem(const Equation& equation, const BoundaryCondition& ground) {
  const Property heavy =
      std::holds_alternative<Maxwell>(equation) ? Property::permittivity : Property::density;
  return {.equation = equation,
          .boundaries = {{"ground", ground}},
          .default_boundary = Absorbing{},
          .materials = {{"soil", {{heavy, 3.0}}}, {"sheet", {{heavy, 100.0}}}}};
}

double bell(double time) { return std::exp(-std::pow((time - 2) / 0.25, 2)); }

} // namespace

BOOST_AUTO_TEST_SUITE(open_space)

BOOST_AUTO_TEST_CASE(the_echo_is_that_of_the_manual_for_every_equation) {
  for (const Equation& equation :
       {Equation(Acoustics{1, 800}), Equation(Elastic{1, 0.6}), Equation(WaterWaves{0.1, 10}),
        Equation(Maxwell{.polarization = Maxwell::Polarization::hz,
                         .units = Maxwell::Units::natural})}) {
    BOOST_TEST(echo_of({}, {.equation = equation}, 3) <
               (std::holds_alternative<Elastic>(equation) ? 2.5e-4 : 3.5e-5));
  }
  const std::array bounds{2.5e-2, 3.5e-3, 2.5e-4};
  for (const int degree : {0, 1, 2}) {
    BOOST_TEST(echo_of({}, {.equation = Acoustics{}}, degree) < bounds[degree]);
  }
}

BOOST_AUTO_TEST_CASE(ground_and_interfaces_go_on_into_the_layers) {
  const std::vector<Shape> shapes{{"ground", Role::solid, HalfPlane{{0, -0.7501}, 0}},
                                  {"soil", Role::interface, HalfPlane{{0, -0.33}, 0}}};
  for (const BoundaryCondition& ground :
       {BoundaryCondition(Wall{}), BoundaryCondition(Impedance{3})}) {
    BOOST_TEST(echo_of(shapes,
                       {.equation = Acoustics{},
                        .boundaries = {{"ground", ground}},
                        .materials = {{"soil", {{Property::sound_speed, 0.7}}}}},
                       3) < 4e-5);
  }
}

BOOST_AUTO_TEST_CASE(a_thin_sheet_in_a_solid_goes_on_into_the_layers) {
  BOOST_TEST(
      echo_of({{"sheet", Role::interface, Rectangle{{-9, -0.33}, {9, -0.32}}}},
              {.equation = Elastic{1, 0.6}, .materials = {{"sheet", {{Property::density, 5.0}}}}},
              3) < 2.5e-4);
}

BOOST_DATA_TEST_CASE(a_harmonic_point_source_is_hankels_function,
                     boost::unit_test::data::make({0.21, 1.19}), place) {
  constexpr double omega = 2 * std::numbers::pi;
  const Point source{place, 0.08 - place}; // near a corner, its waves graze two sides
  Problem problem{.equation = Acoustics{},
                  .initial = stillness,
                  .default_boundary = Absorbing{},
                  .end_time = 12};
  problem.point_sources = {{source, [](double t, std::span<double> f) {
                              f[0] = std::erfc(4 - t) / 2 * std::cos(omega * t);
                            }}};
  const Mesh mesh = make_mesh({{-1.5, -1.5}, {1.5, 1.5}, {30, 30}}, {});
  Simulation simulation(mesh, problem, {3});
  simulation.run();
  double worst = 0;
  for (int k = 0; k < 41 * 41; ++k) {
    const Point point{-1.4999 + 2.9998 * (k % 41) / 40,
                      -1.4999 + 2.9998 * std::floor(k / 41.0) / 40};
    const double phase = omega * std::hypot(point.x - source.x, point.y - source.y);
    if (phase > omega / 2) { // polynomials cannot follow the logarithm
      const Complex exact =
          omega / 4 * Complex(std::cyl_bessel_j(0, phase), std::cyl_neumann(0, phase));
      std::array<double, 3> found{};
      simulation.evaluate(*mesh.locate(point), point, found);
      worst = std::max(worst, std::abs(found[0] - exact.real()) / std::abs(exact));
    }
  }
  BOOST_TEST_MESSAGE("worst " << worst);
  BOOST_TEST(worst < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_pulse_runs_along_a_flat_box_as_in_a_tall_one) {
  const auto far_signal = [](int half_height) {
    const double top = 0.1 * half_height;
    Simulation simulation(make_mesh({{0, -top}, {4, top}, {40, 2 * half_height}}, {}),
                          {.equation = Acoustics{},
                           .initial =
                               [](Point p, double, std::span<double> u) {
                                 u[0] = std::exp(-50 * (std::pow(p.x - 0.5, 2) + p.y * p.y));
                               },
                           .default_boundary = Absorbing{},
                           .probes = {{3.9, 0.05}},
                           .end_time = 4.5},
                          {3});
    simulation.run();
    const std::vector<ProbeSample> samples = simulation.take_probe_samples();
    Eigen::VectorXd signal(samples.size());
    std::ranges::transform(samples, signal.begin(),
                           [](const ProbeSample& at) { return at.values[0]; });
    return signal;
  };
  const Eigen::VectorXd tall = far_signal(20);
  BOOST_TEST((far_signal(5) - tall).cwiseAbs().maxCoeff() < 2.5e-4 * tall.cwiseAbs().maxCoeff());
}

BOOST_AUTO_TEST_CASE(layers_of_any_depth_bear_the_longest_step) {
  const Mesh mesh = make_mesh({.cells = {6, 5}}, {});
  for (const int degree : {0, 1, 2, 3}) {
    for (const Absorbing layer : {Absorbing{}, Absorbing{1}, Absorbing{10}}) {
      for (const Equation& equation : {Equation(Acoustics{}), Equation(Elastic{1, 0.5})}) {
        BOOST_TEST_INFO("degree " << degree << ", cells " << layer.cells.value_or(0));
        BOOST_TEST(late_growth(mesh, {.equation = equation, .default_boundary = layer}, degree,
                               3200, 0.98 / 0.75) < 1);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(nothing_grows_in_the_layers_of_a_long_box_whose_shift_is_small) {
  const Grid grid{{0, 0}, {3, 400}, {3, 400}};
  const Mesh ground = make_mesh(grid, {{"air", Role::solid, Rectangle{{-1, 3.3}, {4, 401}}}});
  for (const int degree : {0, 1, 2, 3}) {
    for (const auto& [equation, wall] :
         {std::pair<Equation, BoundaryCondition>{Acoustics{}, Wall{}}, {Elastic{1, 0.8}, Free{}}}) {
      const Problem problem{
          .equation = equation, .boundaries = {{"air", wall}}, .default_boundary = Absorbing{}};
      BOOST_TEST(late_growth(ground, problem, degree, 25'600) < 1,
                 "degree " << degree << ", equation " << equation.index());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_plane_wave_crosses_an_empty_box_unchanged) {
  const Mesh mesh = make_mesh({.cells = {12, 12}}, {});
  for (const Equation& equation : {Equation(Acoustics{1, 5}), Equation(Elastic{1, 0.4})}) {
    for (const double degrees : {0, 33, 200}) {
      Problem problem{.equation = equation,
                      .initial = stillness,
                      .default_boundary = Absorbing{},
                      .end_time = 4};
      problem.incident = problem.exact =
          plane_wave(problem, degrees, [](double t) { return bell(t - 0.5); });
      Simulation simulation(mesh, problem, {3});
      BOOST_TEST(simulation.setup().warnings.empty());
      double worst = 0;
      simulation.run([&](const Simulation& now) { worst = std::max(worst, now.errors().linf[0]); },
                     50);
      BOOST_TEST(worst < 5e-4);
    }
  }
}

BOOST_AUTO_TEST_CASE(an_incident_wave_that_is_no_solution_at_the_sides_is_named) {
  const auto warnings = [](Role role, double degrees, double delay) {
    Problem problem{.equation = Acoustics{},
                    .initial = stillness,
                    .default_boundary = Absorbing{},
                    .end_time = 4};
    if (role == Role::solid) {
      problem.boundaries = {{"ground", Wall{}}};
    } else {
      problem.materials = {{"ground", {{Property::sound_speed, 0.5}}}};
    }
    problem.incident = plane_wave(problem, degrees, [delay](double t) { return bell(t - delay); });
    const Mesh mesh = make_mesh({.cells = {8, 8}}, {{"ground", role, HalfPlane{{0, 0.2}, 0}}});
    const Setup setup = Simulation(mesh, problem, {1}).setup();
    return std::accumulate(setup.warnings.begin(), setup.warnings.end(), std::string());
  };
  BOOST_TEST(warnings(Role::solid, 0, 0) == "");
  check_mentions(warnings(Role::solid, -30, 0), {"does not suit 'ground'", "incident.field"});
  check_mentions(warnings(Role::interface, 0, 0), {"does not solve the equation"});
  check_mentions(warnings(Role::solid, 0, -2.5), {"already inside"});
}

BOOST_AUTO_TEST_CASE(so_is_one_that_cannot_enter_but_not_one_along_a_slanted_wall) {
  Problem problem{.equation = Acoustics{},
                  .initial = stillness,
                  .boundaries = {{"ground", Wall{}}},
                  .default_boundary = Absorbing{},
                  .end_time = 4};
  problem.incident = plane_wave(problem, 20, bell);
  const Mesh sloping =
      make_mesh({.cells = {8, 8}}, {{"ground", Role::solid, HalfPlane{{0, 0.2}, 20}}});
  const std::vector<std::string> on_slope = Simulation(sloping, problem, {1}).setup().warnings;
  BOOST_TEST(on_slope.size() == 1U); // and that one is not about the wave
  check_mentions(on_slope.at(0), {"'ground'", "slant of 20 degrees"});
  problem.incident = plane_wave(problem, 0, bell);
  problem.boundaries = {{"left", Wall{}}, {"bottom", Wall{}}, {"top", Wall{}}};
  check_mentions(Simulation(make_mesh({.cells = {8, 8}}, {}), problem, {1}).setup().warnings.at(0),
                 {"does not enter"});
}

BOOST_AUTO_TEST_CASE(sound_in_a_flow_gets_plain_damping_and_a_warning) {
  const Problem problem{.equation = System{Eigen::Matrix3d{{0.5, 1, 0}, {1, 0.5, 0}, {0, 0, 0.5}},
                                           Eigen::Matrix3d{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}}},
                        .initial = stillness,
                        .default_boundary = Absorbing{}};
  const Mesh mesh = make_mesh({.cells = {6, 6}}, {});
  check_mentions(Simulation(mesh, problem, {1}).setup().warnings.at(0), {"plain damping"});
  const Monitor monitor = run_noise(mesh, problem, 1, 3000);
  BOOST_TEST(monitor.last_energy < 1e-6 * monitor.initial_energy);
}

BOOST_AUTO_TEST_CASE(a_layered_solid_gets_damping_and_a_warning_but_a_half_space_does_not) {
  using enum Property;
  const Mesh mesh = make_mesh({{0, 0}, {0.4, 1}, {2, 5}},
                              {{"soil", Role::interface, Rectangle{{-1, 0.4}, {2, 2}}}});
  Problem problem{.equation = Elastic{1, 0.55},
                  .initial = stillness,
                  .boundaries = {{"top", Free{}}},
                  .default_boundary = Absorbing{}};
  BOOST_TEST(Simulation(mesh, problem, {2}).setup().warnings.empty());
  for (const Properties& soil :
       {Properties{{p_speed, 0.5}, {s_speed, 0.15}}, Properties{{density, 0.1}},
        Properties{{s_speed, [](Point p) { return 0.55 - 0.8 * (p.y - 0.4); }}}}) {
    problem.materials = {{"soil", soil}};
    check_mentions(Simulation(mesh, problem, {2}).setup().warnings.at(0), {"layered solid"});
    BOOST_TEST(late_growth(mesh, problem, 2, 12'800) < 1);
  }
}

BOOST_AUTO_TEST_CASE(a_plate_needs_damping_only_if_it_is_thick) {
  const Problem problem{.equation = Elastic{1, 0.7},
                        .initial = stillness,
                        .boundaries = {{"plate", Free{}}},
                        .default_boundary = Absorbing{}};
  for (const double cells : {0.2, 0.6, 1.2}) {
    const Mesh mesh = make_mesh({{0, 0}, {2, 4}, {2, 4}},
                                {{"plate", Role::fluid, Rectangle{{-1, 1.85}, {3, 1.85 + cells}}}});
    for (const int degree : {2, 3}) {
      BOOST_TEST(Simulation(mesh, problem, {degree}).setup().warnings.empty() == (cells < 0.3));
      BOOST_TEST(late_growth(mesh, problem, degree, 25'600) < 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sheet_or_a_crack_makes_a_guide_with_its_periodic_image) {
  for (const Role role : {Role::interface, Role::solid}) {
    Problem problem{
        .equation = Elastic{1, 0.55}, .initial = stillness, .default_boundary = Absorbing{}};
    if (role == Role::solid) {
      problem.boundaries = {{"sheet", Free{}}};
    } else {
      problem.materials = {{"sheet", {{Property::density, 1e3}}}};
    }
    for (const bool periodic : {false, true}) {
      const Mesh mesh = make_mesh({{0, 0}, {2, 4}, {2, 4}, {false, periodic}},
                                  {{"sheet", role, Rectangle{{-1, 1.85}, {3, 1.9}}}});
      BOOST_TEST(Simulation(mesh, problem, {2}).setup().warnings.size() == (periodic ? 1U : 0U));
      BOOST_TEST(late_growth(mesh, problem, 2, 12'800) < 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(ranks_threads_and_a_restart_change_only_rounding) {
  for (const int degree : {0, 1, 3}) {
    Problem problem = degree == 1 ? crossed_problem(Elastic{}, Free{})
                                  : crossed_problem(Acoustics{343, 1.2}, Porous{2e4});
    problem.initial = [](Point p, double, std::span<double> u) { u[0] = std::sin(9 * p.x * p.y); };
    problem.incident = plane_wave(problem, 20, [](double t) { return std::cos(3000 * t); });
    check_ranks_and_restart(crossed_mesh(20, degree), problem, degree, 30);
  }
}

BOOST_AUTO_TEST_CASE(the_kernel_for_sound_is_that_for_any_system_also_along_a_long_side) {
  const Mesh mesh =
      make_mesh({{0, 0}, {40, 1}, {203, 5}}, {{"ground", Role::solid, HalfPlane{{0, 0.39}, -0.3}}});
  const System sound{Eigen::Matrix3d{{0, 1, 0}, {1, 0, 0}, {0, 0, 0}},
                     Eigen::Matrix3d{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}}};
  for (const int degree : {0, 1, 2, 3}) {
    Problem problem{
        .equation = Acoustics{},
        .initial = [](Point p, double, std::span<double> u) { u[0] = std::sin(3 * p.x + p.y); },
        .boundaries = {{"ground", Wall{}}},
        .default_boundary = Absorbing{4},
        .end_time = 1.5};
    problem.incident = plane_wave(problem, 0, [](double t) { return std::cos(3 * t); });
    const auto state_with = [&](const Equation& equation) {
      Problem same = problem;
      same.equation = equation;
      Simulation simulation(mesh, same, {.degree = degree, .cfl = 0.09});
      simulation.run();
      std::vector<double> values(mesh.cell_count() * simulation.coefficients_per_cell());
      simulation.get_polynomials(simulation.own_cells(), values);
      return Eigen::VectorXd(Eigen::Map<Eigen::VectorXd>(values.data(), std::ssize(values)));
    };
    BOOST_TEST((state_with(Acoustics{}) - state_with(sound)).cwiseAbs().maxCoeff() < 1e-10);
    check_ranks_and_restart(mesh, problem, degree, 10);
  }
}

BOOST_AUTO_TEST_CASE(only_sides_of_the_box_can_absorb) {
  const Mesh mesh = make_mesh({.cells = {4, 4}, .periodic = {true, false}},
                              {{"rock", Role::solid, Circle{{0.5, 0.5}, 0.2}}});
  const auto refused = [&](const std::string& name, const std::string& words) {
    const Problem problem{.equation = Acoustics{},
                          .initial = stillness,
                          .boundaries = {{name, Absorbing{}}},
                          .default_boundary = Wall{}};
    check_refusal([&] { std::ignore = Simulation(mesh, problem); }, {name, words});
  };
  refused("rock", "is a shape");
  refused("left", "periodic");
}

BOOST_AUTO_TEST_CASE(noise_decays_where_geometry_crosses_absorbing_sides) {
  const std::vector<std::pair<Problem, int>> runs{
      {crossed_problem(Acoustics{}, Wall{}), 0},
      {crossed_problem(Acoustics{}, Wall{}), 3},
      {crossed_problem(Acoustics{343, 1.2}, Porous{2e4}), 1},
      {crossed_problem(Elastic{}, Free{}), 2},
      {crossed_problem(Maxwell{}, Conductor{}), 2}};
  for (auto [problem, degree] : runs) {
    const Mesh mesh = crossed_mesh(5, degree);
    problem.initial = white_noise;
    Simulation simulation(mesh, with_steps(problem, mesh, {degree}, 100'000), {degree});
    const auto motion = [&] { // much of the noise is eddies, which stay as they are
      const std::vector<double> before = all_coefficients(simulation);
      simulation.advance(20);
      const std::vector<double> after = all_coefficients(simulation);
      return std::sqrt(std::transform_reduce(before.begin(), before.end(), after.begin(), 0.0,
                                             std::plus(),
                                             [](double a, double b) { return (a - b) * (a - b); }));
    };
    const double first = motion();
    simulation.advance(50'000);
    const double energy = simulation.totals().energy;
    simulation.advance(49'960);
    const double last = motion();
    BOOST_TEST_MESSAGE("equation " << problem.equation.index() << ", degree " << degree << ": "
                                   << last / first);
    BOOST_TEST(last < 1e-3 * first);
    BOOST_TEST(simulation.totals().energy <= 1.001 * energy);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
