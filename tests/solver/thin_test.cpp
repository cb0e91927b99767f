#include "rooms.hpp"

#include "support/hard_cases.hpp"
#include "support/shared.hpp"

#include <kerf/mesh/summary.hpp>

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

using std::numbers::pi;

Mesh channel_mesh(int cells, double degrees, double width, double foot = 0.2001) {
  return make_mesh(unit_grid(cells, cells), {solid(HalfPlane{{0, foot}, degrees}),
                                             solid(HalfPlane{{0, foot + width}, degrees + 180})});
}

Problem channel_wave(double degrees) {
  const Vector along{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180)};
  return {.equation = Acoustics{},
          .exact =
              [along](Point p, double t, std::span<double> u) {
                u[0] = std::sin(4 * pi * (dot(along, p - Point{}) - t));
                u[1] = along.x * u[0];
                u[2] = along.y * u[0];
              },
          .boundaries = {{"body", Wall{}}},
          .default_boundary = Exact{},
          .end_time = 0.5};
}

double relative_error(const Mesh& mesh, const Problem& problem, int degree) {
  Simulation simulation(mesh, problem, {degree});
  const Monitor monitor = monitored_run(simulation);
  BOOST_TEST(simulation.setup().dropped_cells == 0U);
  BOOST_TEST(monitor.mass_defect() <= 1e-8);
  return simulation.errors().l2[0] / std::sqrt(summarize(mesh).area / 2);
}

} // namespace

BOOST_AUTO_TEST_SUITE(thin_regions)

BOOST_AUTO_TEST_CASE(sound_runs_along_a_channel_of_any_slope_and_width) {
  for (const double degrees : {0.0, 0.01, 7.0, 30.0, 45.0, 71.0}) {
    for (const double width : {1e-2, 1e-4, 1e-7}) {
      BOOST_TEST_INFO_SCOPE(degrees << "°, width " << width);
      BOOST_TEST(relative_error(channel_mesh(32, degrees, width), channel_wave(degrees), 3) <=
                 3e-3);
    }
  }
  for (const double share : {0.5, 0.01, 1e-4}) { // astride a grid line, and through nodes
    BOOST_TEST(relative_error(channel_mesh(32, 0, 1e-7, 0.25 - share * 1e-7), channel_wave(0), 3) <=
               3e-3);
    BOOST_TEST(relative_error(channel_mesh(32, 45, 1e-7, 0.25 - share * 1e-7), channel_wave(45),
                              3) <= 3e-3);
  }
  BOOST_TEST(relative_error(channel_mesh(32, 30, 1e-5), channel_wave(30), 1) <= 3e-2);
  BOOST_TEST(relative_error(channel_mesh(32, 30, 1e-5), channel_wave(30), 2) <= 3e-3);
}

BOOST_AUTO_TEST_CASE(a_force_across_a_channel_moves_nothing) {
  Problem pushed = channel_wave(30);
  pushed.source = [](Point, double t, std::span<double> f) {
    f[1] = -0.5 * t;
    f[2] = std::sqrt(0.75) * t;
  };
  BOOST_TEST(relative_error(channel_mesh(32, 30, 1e-5), pushed, 2) <= 3e-3);
  Simulation simulation(channel_mesh(32, 30, 1e-5), pushed, {2});
  simulation.run();
  BOOST_TEST(simulation.errors().l2[2] <= 3e-3 * std::sqrt(summarize(simulation.mesh()).area / 2));
}

BOOST_AUTO_TEST_CASE(a_curved_channel_rings_without_loss) {
  for (const double width : {0.1, 1e-4}) {
    Room ring_road{{fluid(Circle{{0, 0}, 5 + width}), solid(Circle{{0, 0}, 5})},
                   {{-6, 0}, {6, 0}},
                   1,
                   [](Point p) { return p.x; },
                   {5 + width / 2, 0},
                   1 / (5 + width / 2)};
    for (Shape& shape : ring_road.shapes) {
      shape.tolerance = std::min(1e-4, width / 50);
    }
    const Ringing found = ring(ring_road, random_pose(1), 2, 2);
    BOOST_TEST(found.omega == ring_road.omega, boost::test_tools::tolerance(1e-3));
    BOOST_TEST(found.q >= 5000);
  }
}

BOOST_AUTO_TEST_CASE(a_flow_that_spreads_keeps_its_mass_in_a_channel) {
  const Vector along{std::sqrt(0.75), 0.5};
  const Problem problem{
      .equation = VelocityField{[=](Point p) { return (1 + p.x) * along; }},
      .exact = [](Point p, double t, std::span<double> u) { u[0] = 2 + std::sin(9 * p.x - t); },
      .default_boundary = Exact{},
      .end_time = 0.3};
  Simulation simulation(channel_mesh(12, 30, 1e-3, 0.2495), problem, {2});
  BOOST_TEST(simulation.setup().slowed_cells > 0U);
  BOOST_TEST(monitored_run(simulation).mass_defect() <= 1e-10);
}

BOOST_AUTO_TEST_CASE(the_operator_grows_linearly_with_a_channel) {
  const auto bytes = [](int cells) {
    return static_cast<double>(
        Simulation(channel_mesh(cells, 30, 1e-3 / cells), channel_wave(30), {2})
            .setup()
            .bytes_per_rank);
  };
  BOOST_TEST(bytes(256) <= 9 * bytes(32));
}

BOOST_AUTO_TEST_CASE(degree_3_beats_degree_1_on_a_coarse_coast, needs_shared()) {
  const auto probes = [](int cells, int degree) {
    const Mesh mesh = file_mesh("lake_huron.geojson", Role::fluid, cells, Corners::split);
    const Point centre{-82.4, 44.8};
    const Problem problem{
        .equation = Acoustics{},
        .initial = [=](Point p, double,
                       std::span<double> u) { u[0] = std::exp(-8 * dot(p - centre, p - centre)); },
        .default_boundary = Wall{},
        .end_time = 3};
    Simulation simulation(mesh, problem, {degree});
    simulation.run();
    Eigen::VectorXd values = Eigen::VectorXd::Zero(3600);
    const Grid& grid = mesh.grid();
    for (int k = 0; k < values.size(); ++k) {
      const int row = k / 60;
      const Point point{std::lerp(grid.lower.x, grid.upper.x, (k % 60 + 0.4) / 60),
                        std::lerp(grid.lower.y, grid.upper.y, (row + 0.4) / 60)};
      if (const auto cell = mesh.locate(point)) {
        std::array<double, 3> u{};
        simulation.evaluate(*cell, point, u);
        values(k) = u[0];
      }
    }
    return values;
  };
  const Eigen::VectorXd fine = probes(110, 2);
  const double first = (probes(48, 1) - fine).norm() / fine.norm();
  const double third = (probes(48, 3) - fine).norm() / fine.norm();
  BOOST_TEST_MESSAGE("Lake Huron: " << first << " at degree 1, " << third << " at degree 3");
  BOOST_TEST(third <= first / 2);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
