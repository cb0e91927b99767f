#include "problems.hpp"

#include "support/hard_cases.hpp"
#include "support/shared.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

Field at_rest(double pressure) {
  return [pressure](Point, double, std::span<double> u) {
    u[0] = pressure;
    u[1] = u[2] = 0;
  };
}

/// The unit problem in other units: u is scaled per component, and time by the speed.
Problem in_units(Problem problem, Equation equation, double speed, std::array<double, 3> scales) {
  problem.equation = std::move(equation);
  problem.end_time /= speed;
  problem.exact = [=, unit = problem.exact](Point point, double time, std::span<double> u) {
    unit(point, speed * time, u);
    std::ranges::transform(u, scales, u.begin(), std::multiplies());
  };
  return problem;
}

void check_closed_rooms(const std::vector<NamedMesh>& meshes, std::int64_t steps) {
  for (const auto& [name, mesh] : meshes) {
    BOOST_TEST_INFO_SCOPE(name);
    const Scheme scheme{.cfl = 0.5};
    Simulation simulation(mesh, with_steps(closed_room(mesh), mesh, scheme, steps), scheme);
    const Monitor monitor = monitored_run(simulation);
    BOOST_TEST(simulation.step() == steps);
    BOOST_TEST(monitor.energy_growth() <= 1e-14);
    BOOST_TEST(monitor.mass_defect() <= 1e-11);
    BOOST_TEST(std::abs(simulation.totals().mass[0] / monitor.initial_mass[0] - 1) <= 1e-11);
    BOOST_TEST(monitor.max[0] <= 20);
  }
}

void check_air_at_rest(const std::vector<NamedMesh>& meshes) {
  for (const auto& [name, mesh] : meshes) {
    for (const int degree : {0, 2}) {
      BOOST_TEST_INFO_SCOPE(name << ", degree " << degree);
      const Problem air{
          .equation = Acoustics{343, 1.2}, .exact = at_rest(101'325), .default_boundary = Wall{}};
      Simulation simulation(mesh, with_steps(air, mesh, {degree}, 100), {degree});
      simulation.run();
      BOOST_TEST(simulation.errors().linf[0] <= 1e-10);
      BOOST_TEST(simulation.errors().linf[1] == 0);
      BOOST_TEST(simulation.errors().linf[2] == 0);
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(acoustics)

BOOST_AUTO_TEST_CASE(no_step_raises_the_energy) {
  for (const auto& [name, mesh] : sliver_meshes()) {
    for (const BoundaryCondition& condition :
         std::vector<BoundaryCondition>{Wall{}, Soft{}, Open{}}) {
      BOOST_TEST_INFO_SCOPE(name << ", condition " << condition.index());
      const auto assembled = assemble_operator(
          mesh, {.equation = Acoustics{}, .default_boundary = condition}, {.cfl = 0.5});
      Eigen::MatrixXd step = assembled.dt * in_energy_norm(assembled);
      step.diagonal().array() += 1;
      BOOST_TEST(assembled.dt == 0.5 / 8, boost::test_tools::tolerance(1e-15));
      // Between walls 1e-12 apart, 1 − K holds K to five digits. That error enters squared.
      const double round_off = name.ends_with("1e-12 wide") ? 1e-10 : 1e-12;
      BOOST_TEST(std::sqrt(largest_eigenvalue(step.transpose() * step)) - 1 <= round_off);
    }
  }
}

BOOST_AUTO_TEST_CASE(closed_rooms_keep_mass_and_lose_energy) {
  check_closed_rooms({{"a jagged coast", jagged_mesh(1, 48)}}, 10'000);
  check_closed_rooms(sliver_meshes(), 1'000);
  check_closed_rooms(hard_meshes(), 300);
}

BOOST_AUTO_TEST_CASE(a_speck_alone_keeps_its_mass) {
  const double size = 1e-11;
  const Mesh mesh = make_mesh(unit_grid(8, 8), {fluid(Polygon{{{0.5 - size, 0.5 - size / 3},
                                                               {0.5 + size, 0.5 - size},
                                                               {0.5 + size / 5, 0.5 + size}}})});
  Problem problem = closed_room(mesh);
  problem.initial = [](Point point, double, std::span<double> u) {
    u[0] = point.x > 0.5 ? 2 : 1;
    u[1] = u[2] = 1;
  };
  problem.end_time = 10;
  System with_bystander{Eigen::MatrixXd::Zero(4, 4), Eigen::MatrixXd::Zero(4, 4)};
  with_bystander.a(0, 1) = with_bystander.a(1, 0) = 1;
  with_bystander.b(0, 2) = with_bystander.b(2, 0) = 1;
  for (const Equation& equation : {Equation(Acoustics{}), Equation(with_bystander)}) {
    problem.equation = equation;
    Simulation simulation(mesh, problem);
    const Monitor monitor = monitored_run(simulation);
    BOOST_TEST(monitor.mass_defect() <= 1e-11);
    BOOST_TEST(monitor.energy_growth() <= 1e-12);
    BOOST_TEST(simulation.totals().max[0] - simulation.totals().min[0] <= 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(uncoupled_wave_pairs_are_each_reflected) {
  System pairs{Eigen::MatrixXd::Zero(5, 5), Eigen::MatrixXd::Zero(5, 5)};
  pairs.a(1, 2) = pairs.a(2, 1) = pairs.b(3, 4) = pairs.b(4, 3) = 1;
  const Problem problem{
      .equation = pairs,
      .initial = [](Point p, double, std::span<double> u) { u[1] = u[3] = p.x + p.y; },
      .default_boundary = Wall{},
      .end_time = 1};
  Simulation simulation(line_mesh(8, 30, Role::solid), problem);
  const Monitor monitor = monitored_run(simulation);
  BOOST_TEST(monitor.energy_growth() <= 0);
  BOOST_TEST(std::abs(simulation.totals().mass[3] / monitor.initial_mass[3] - 1) <= 1e-13);
}

BOOST_AUTO_TEST_CASE(a_point_source_in_a_tiny_cell_gives_ordinary_values) {
  const Mesh mesh = make_mesh(unit_grid(8, 8), {solid(HalfPlane{{1e-8, 0}, 45})});
  Problem problem = closed_room(mesh);
  problem.point_sources = {
      {{0.5 + 2e-9, 0.5 - 2e-9}, [](double, std::span<double> f) { f[0] = 1; }}};
  problem.end_time = 0.5;
  Simulation simulation(mesh, problem);
  const Monitor monitor = monitored_run(simulation);
  BOOST_TEST(monitor.max[0] <= 20); // about 1/h
  BOOST_TEST(monitor.mass_defect() <= 1e-13);
}

BOOST_AUTO_TEST_CASE(air_at_rest_stays_at_rest) {
  check_air_at_rest({{"a jagged coast", jagged_mesh(1, 24)}});
  check_air_at_rest(sliver_meshes());
}

BOOST_AUTO_TEST_CASE(real_coasts_are_closed_rooms_too, needs_shared()) {
  check_closed_rooms(real_meshes(48), 10'000);
  check_air_at_rest(real_meshes(24));
}

BOOST_AUTO_TEST_CASE(no_sound_crosses_a_plate_thinner_than_a_cell) {
  const auto height = [](double x) { return 0.4 + 0.2 * x; };
  const Mesh mesh = make_mesh(unit_grid(12, 12),
                              {solid(Polygon{{{-1, 0.2}, {2, 0.8}, {2, 0.8001}, {-1, 0.2001}}})});
  for (int degree = 0; degree <= max_degree; ++degree) {
    Problem problem = closed_room(mesh);
    problem.initial = [&](Point point, double, std::span<double> u) {
      u[0] = point.y < height(point.x) + 5e-5 ? point.x : 0;
    };
    problem.point_sources = {{{0.5, 0.499}, [](double, std::span<double> f) { f[0] = 1; }}};
    problem.end_time = 1;
    Simulation simulation(mesh, problem, {degree});
    simulation.run();
    double above = 0;
    for (const CellId cell : mesh.cells()) {
      std::array<double, 3> u{};
      simulation.mean(cell, u);
      if (mesh.centroid(cell).y > height(mesh.centroid(cell).x)) {
        above += std::abs(u[0]) + std::abs(u[1]) + std::abs(u[2]);
      }
    }
    BOOST_TEST(above == 0);
    BOOST_TEST(simulation.totals().max[0] > 1);
  }
}

BOOST_AUTO_TEST_CASE(physical_units_are_as_accurate_as_the_unit_case) {
  const Mesh mesh = line_mesh(12, 30, Role::solid);
  System maxwell{Eigen::MatrixXd::Zero(3, 3), Eigen::MatrixXd::Zero(3, 3)};
  const double epsilon = 8.854e-12;
  const double mu = 1.2566e-6;
  maxwell.a(0, 1) = maxwell.a(1, 0) = maxwell.b(0, 2) = maxwell.b(2, 0) = 1;
  maxwell.h = Eigen::Vector3d(epsilon, mu, mu).asDiagonal();
  const auto medium = [](Equation equation, double speed, double impedance) {
    return std::pair(in_units(ramp_reflection(), std::move(equation), speed, {impedance, 1, 1}),
                     impedance);
  };
  for (const int degree : {0, 2}) {
    Simulation unit(mesh, ramp_reflection(), {degree});
    unit.run();
    for (const auto& [problem, impedance] :
         {medium(Acoustics{343, 1.2}, 343, 343 * 1.2), medium(Acoustics{1480, 1000}, 1480, 1.48e6),
          medium(maxwell, 1 / std::sqrt(epsilon * mu), std::sqrt(mu / epsilon))}) {
      Simulation physical(mesh, problem, {degree});
      physical.run();
      BOOST_TEST(std::abs(physical.errors().l2[0] / impedance / unit.errors().l2[0] - 1) <= 1e-10);
      BOOST_TEST(std::abs(physical.errors().l2[1] / unit.errors().l2[1] - 1) <= 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_soft_wall_reflects_with_the_opposite_sign) {
  Problem problem = ramp_reflection();
  problem.exact = [](Point p, double t, std::span<double> u) { // a standing wave across the ramp
    const double distance = -0.5 * (p.x - 0.2001) + std::numbers::sqrt3 / 2 * p.y;
    const double speed = -std::cos(5 * distance) * std::sin(5 * t);
    u[0] = std::sin(5 * distance) * std::cos(5 * t);
    u[1] = -0.5 * speed;
    u[2] = std::numbers::sqrt3 / 2 * speed;
  };
  problem.boundaries["ramp"] = Soft{};
  for (const int degree : {0, 2}) {
    const int cells = degree == 0 ? 40 : 10;
    BOOST_TEST(std::log2(l2_error(line_mesh(cells, 30, Role::solid), problem, {degree}) /
                         l2_error(line_mesh(2 * cells, 30, Role::solid), problem, {degree})) >=
               degree + 0.8);
  }
}

BOOST_AUTO_TEST_CASE(a_point_source_radiates_the_free_space_field) {
  // For the signal s(t), p(r, t) = (1/2π) ∫ s′(t − r cosh θ) dθ over θ > 0.
  const auto pulse = [](double t) { return std::exp(-std::pow((t - 0.4) / 0.1, 2)); };
  const auto field = [&](double r, double t) {
    double sum = 0;
    for (int k = 0; k < 3000; ++k) {
      const double then = t - r * std::cosh((k + 0.5) * 1e-3);
      sum += -200 * (then - 0.4) * pulse(then) * 1e-3;
    }
    return sum / (2 * std::numbers::pi);
  };
  const Point position{0.013, 0.007};
  const Problem problem{
      .equation = Acoustics{},
      .initial = at_rest(0),
      .point_sources = {{position, [&](double t, std::span<double> f) { f[0] = pulse(t); }}},
      .default_boundary = Open{},
      .probes = {position + Vector{0.24, 0.18}},
      .end_time = 0.9};
  Simulation simulation(
      make_mesh(centred_grid(0.8, 32), {{"cut", Role::interface, HalfPlane{{0, 0}, 30}}}), problem,
      {3});
  BOOST_TEST(monitored_run(simulation).mass_defect() <= 1e-12);
  const auto samples = simulation.take_probe_samples();
  BOOST_TEST(std::ssize(samples) == simulation.setup().steps + 1);
  double error = 0;
  for (const auto& [step, values] : samples) {
    error = std::max(error, std::abs(values[0] - field(0.3, simulation.time_at(step))));
  }
  BOOST_TEST(error <= 0.005 * field(0.3, 0.66));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
