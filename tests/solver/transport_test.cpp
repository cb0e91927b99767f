#include "problems.hpp"

#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

void expect_bounded_and_balanced(const Mesh& mesh, const Problem& problem, double cfl) {
  Simulation simulation(mesh, problem, {.cfl = cfl});
  const Monitor monitor = monitored_run(simulation);
  BOOST_TEST(monitor.min[0] >= -1e-12);
  BOOST_TEST(monitor.max[0] <= 1 + 1e-12);
  BOOST_TEST(monitor.mass_defect() <= 1e-12);
}

Vector direction_at(double degrees) {
  return {std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180)};
}

const StreamFunction rotation{[](Point p) { return -(p.x * p.x + p.y * p.y) / 2; }};
const VelocityField rotation_field{[](Point p) { return Vector{-p.y, p.x}; }};

} // namespace

BOOST_AUTO_TEST_SUITE(transport)

BOOST_AUTO_TEST_CASE(steps_stay_in_range_in_every_direction) {
  std::vector<double> angles{20, 50, 230, 1e-10, 21.80140948635181}; // along the slivers
  for (int k = 0; k < 24; ++k) {
    angles.push_back(15 * k);
  }
  for (const auto& [name, mesh] : sliver_meshes()) {
    for (const double degrees : angles) {
      BOOST_TEST_INFO_SCOPE(name << " at " << degrees);
      const Vector velocity = direction_at(degrees);
      expect_bounded_and_balanced(mesh, step_advection(Advection{velocity}, velocity), 0.5);
    }
  }
}

BOOST_AUTO_TEST_CASE(steps_stay_in_range_on_hard_and_random_geometry) {
  std::vector<NamedMesh> meshes = hard_meshes();
  for (unsigned seed = 0; seed < 6; ++seed) {
    meshes.push_back({"seed " + std::to_string(seed), jagged_mesh(seed, 12)});
  }
  for (const auto& [name, mesh] : meshes) {
    for (const double degrees : {0, 17, 135, 260}) {
      BOOST_TEST_INFO_SCOPE(name << " at " << degrees);
      const Vector velocity = direction_at(degrees);
      expect_bounded_and_balanced(mesh, step_advection(Advection{velocity}, velocity), 0.5);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_largest_cfl_for_whole_cells_holds_on_cut_cells) {
  const Vector velocity = direction_at(30);
  expect_bounded_and_balanced(line_mesh(40, 40, Role::interface),
                              step_advection(Advection{velocity}, velocity), 0.732);
}

BOOST_AUTO_TEST_CASE(a_constant_stays_constant_in_a_tilted_pipe) {
  const Mesh mesh =
      make_mesh(unit_grid(16, 16), {fluid(Polygon{{{0, 0.2}, {1, 0.5}, {1, 0.8}, {0, 0.5}}})});
  Simulation simulation(mesh, {.equation = Advection{{1, 0.3}},
                               .exact = [](Point, double, std::span<double> u) { u[0] = 1; },
                               .boundaries = {{"body", Wall{}}},
                               .default_boundary = Exact{},
                               .end_time = 2});
  const Monitor monitor = monitored_run(simulation);
  BOOST_TEST(monitor.min[0] >= 1 - 1e-14);
  BOOST_TEST(monitor.max[0] <= 1 + 1e-14);
}

BOOST_AUTO_TEST_CASE(data_on_outflow_boundaries_is_not_used) {
  Problem problem = step_advection(Advection{{1, 0.5}}, {1, 0.5});
  const Mesh mesh = line_mesh(10, 40, Role::interface);
  Simulation plain(mesh, problem);
  const Inflow wild{[](Point, double, std::span<double> u) { u[0] = 1e9; }};
  problem.boundaries = {{"right", wild}, {"top", wild}};
  Simulation disturbed(mesh, problem);
  plain.run();
  disturbed.run();
  BOOST_TEST(all_coefficients(plain) == all_coefficients(disturbed));
}

BOOST_AUTO_TEST_CASE(a_periodic_box_returns_the_data_after_one_lap) {
  for (const int rows : {1, 5}) { // at cfl 1, upwind is an exact shift
    const Mesh mesh = make_mesh({{0, 0}, {1, 2}, {10, rows}, {true, true}}, {});
    Problem problem = step_advection(Advection{{1, 0}}, {0, 0});
    problem.end_time = 1;
    Simulation simulation(mesh, problem, {.cfl = 1});
    const std::vector<double> start = all_coefficients(simulation);
    simulation.run();
    BOOST_TEST(std::ranges::max(start) - std::ranges::min(start) > 0.01);
    BOOST_TEST(std::ranges::equal(all_coefficients(simulation), start,
                                  [](double a, double b) { return std::abs(a - b) <= 1e-14; }));
  }
}

BOOST_AUTO_TEST_CASE(a_stream_function_keeps_the_bounds) {
  const StreamFunction eddies{
      [](Point p) { return std::sin(7 * p.x) * std::cos(5 * p.y + 1) / 7 + 0.2 * p.y; }};
  for (const auto& [name, mesh] : sliver_meshes()) {
    BOOST_TEST_INFO_SCOPE(name);
    expect_bounded_and_balanced(mesh, step_advection(eddies, {}), 0.5);
  }
}

BOOST_AUTO_TEST_CASE(a_wall_on_a_streamline_lets_nothing_through) {
  Shape coarse = fluid(Circle{{0, 0}, 1});
  coarse.tolerance = 0.02;
  for (const Mesh& mesh : {annulus_mesh(24, 0), make_mesh(centred_grid(1.07, 24), {coarse})}) {
    for (const Equation& equation : {Equation(rotation), Equation(rotation_field)}) {
      Problem problem = step_advection(equation, {});
      problem.default_boundary = Wall{};
      problem.end_time = 6;
      expect_bounded_and_balanced(mesh, problem, 0.5);
      Simulation simulation(mesh, problem);
      const double mass = simulation.totals().mass[0];
      simulation.run();
      BOOST_TEST(simulation.totals().supplied[0] == 0);
      BOOST_TEST(std::abs(simulation.totals().mass[0] / mass - 1) <= 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_uniform_stream_function_is_plain_advection) {
  const Vector velocity{0.8, -0.6};
  for (int degree = 0; degree <= max_degree; ++degree) {
    // Above degree 0, the inertia of cut cells depends on whether the direction is known.
    const Mesh mesh =
        degree == 0 ? line_mesh(12, 30, Role::interface) : make_mesh(unit_grid(12, 9), {});
    const Scheme scheme{.degree = degree, .cfl = 0.07};
    Problem problem = step_advection(Advection{velocity}, velocity);
    problem.default_boundary = Open{}; // the two sample boundary data at different points
    Simulation plain(mesh, problem, scheme);
    problem.equation = StreamFunction{[](Point p) { return 0.8 * p.y + 0.6 * p.x; }};
    Simulation streamed(mesh, problem, scheme);
    plain.run();
    streamed.run();
    BOOST_TEST(std::abs(streamed.errors().l2[0] / plain.errors().l2[0] - 1) <= 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(the_step_follows_a_flow_that_no_whole_face_shows) {
  const auto speed = [](const Mesh& mesh, std::function<double(Point)> psi, int degree) {
    return Simulation(mesh, step_advection(StreamFunction{std::move(psi)}, {}), {degree})
        .setup()
        .wave_speed;
  };
  const Mesh pipe = make_mesh(unit_grid(10, 10), {fluid(Rectangle{{0, 0.52}, {1, 0.521}})});
  BOOST_TEST(std::abs(speed(pipe, [](Point p) { return p.y; }, 0) - 1) <= 1e-10);
  const auto shear = [](Point p) {
    return std::cos(2 * std::numbers::pi * p.y) / 2 / std::numbers::pi;
  };
  BOOST_TEST(std::abs(speed(make_mesh(unit_grid(16, 1), {}), shear, 3) - 1) <= 0.01);
}

BOOST_AUTO_TEST_CASE(flows_that_fade_or_end_at_the_boundary_are_accepted) {
  const StreamFunction vortex{
      [](Point p) { return std::exp(-200 * (std::pow(p.x - 0.45, 2) + std::pow(p.y - 0.5, 2))); }};
  Problem walled = step_advection(vortex, {});
  walled.default_boundary = Wall{};
  walled.end_time = 0.02;
  expect_bounded_and_balanced(make_mesh(unit_grid(20, 20), {}), walled, 0.4);
  expect_bounded_and_balanced(make_mesh(unit_grid(20, 20, {true, true}), {}), walled, 0.4);
  const StreamFunction layer{[](Point p) { return std::pow(p.y, 8.0 / 7); }};
  Simulation simulation(make_mesh(unit_grid(8, 8), {}), step_advection(layer, {}), {1});
  BOOST_TEST(monitored_run(simulation).mass_defect() <= 1e-12);
}

BOOST_AUTO_TEST_CASE(specks_at_a_sealed_wall_are_as_accurate_as_other_cells) {
  // With 50 cells the inner circle passes through grid vertices, and with 48 it does not.
  const auto largest_error = [](int cells, int degree) {
    Problem problem = annulus_rotation(rotation);
    problem.end_time = 0.1;
    Simulation simulation(make_mesh(centred_grid(1, cells),
                                    {fluid(Circle{{0, 0}, 0.61}), solid(Circle{{0, 0}, 0.4})},
                                    degree),
                          problem, {degree});
    simulation.run();
    BOOST_TEST(simulation.setup().slowed_cells == 0U);
    return simulation.errors().linf[0];
  };
  BOOST_TEST(largest_error(50, 2) <= 3 * largest_error(48, 2));
}

BOOST_AUTO_TEST_CASE(a_diverging_flow_thins_the_solution) {
  const Problem problem{.equation = VelocityField{[](Point p) { return Vector{p.x, 0.5}; }},
                        .exact =
                            [](Point p, double t, std::span<double> u) {
                              u[0] = std::exp(-t) * std::sin(3 * p.x * std::exp(-t) + 2 * p.y - t);
                            },
                        .default_boundary = Exact{},
                        .end_time = 0.5};
  for (int degree = 0; degree <= max_degree; ++degree) {
    const double coarse = l2_error(line_mesh(10, 40, Role::solid), problem, {degree});
    Simulation fine(line_mesh(20, 40, Role::solid), problem, {degree});
    BOOST_TEST(monitored_run(fine).mass_defect() <= 1e-12);
    BOOST_TEST(std::log2(coarse / fine.errors().l2[0]) >= degree + 0.8);
  }
}

BOOST_AUTO_TEST_CASE(rotation_in_an_annulus_converges) {
  for (int degree = 0; degree <= max_degree; ++degree) {
    for (const Equation& equation : {Equation(rotation), Equation(rotation_field)}) {
      const int cells = degree == 0 ? 64 : 16;
      const Problem problem = annulus_rotation(equation);
      Simulation coarse(annulus_mesh(cells, degree), problem, {degree});
      Simulation fine(annulus_mesh(2 * cells, degree), problem, {degree});
      coarse.run();
      BOOST_TEST(monitored_run(fine).mass_defect() <= 1e-11);
      // At degree 0, numerical diffusion leaves a layer √h wide and deep at a wall: order 3/4 in
      // L2.
      const auto in_norm = degree == 0 ? &Errors::l1 : &Errors::l2;
      const double order = std::log2((coarse.errors().*in_norm)[0] / (fine.errors().*in_norm)[0]);
      BOOST_TEST_MESSAGE("annulus, degree " << degree << ": order " << order);
      BOOST_TEST(order >= degree + 0.8);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
