#include "rooms.hpp"

#include "operator/time_step.hpp"
#include "support/hard_cases.hpp"
#include "support/shared.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace kerf::test {
namespace {

double uncut_limit(const Mesh& mesh, const Problem& problem, int degree) {
  const Layout layout(mesh, {}, 1, degree);
  const Zones zones(mesh, Media(mesh, problem), degree, layout, Threads(1));
  return choose_time_step(mesh, zones, zones.kernels()[0]->speeds(), {degree}, 0).largest_cfl;
}

/// Whether noise in every coefficient, and so in every eigenvector, loses energy to the last.
/// Measuring at the end finds a growing mode even in a cell with no energy to speak of.
bool noise_decays(const Mesh& mesh, Problem problem, const Scheme& scheme, int steps) {
  problem.initial = [](Point, double, std::span<double>) {};
  problem.end_time = steps * *scheme.cfl * mesh.grid().h(); // the wave speed is 1
  Simulation simulation(mesh, problem, scheme);
  std::vector<double> noise = all_coefficients(simulation);
  std::mt19937 random(1);
  std::ranges::generate(noise, [&] { return static_cast<double>(random() % 2001) / 1000 - 1; });
  simulation.set_coefficients(simulation.own_cells(), noise);
  try {
    simulation.advance(steps - 20);
    const double before = simulation.totals().energy;
    simulation.run();
    const auto size = [](double value) { return std::abs(value); };
    const double bound = simulation.setup().collar_cells > 0 ? 20 : 10; // a collar damps little
    return simulation.totals().energy <= before * (1 + 1e-12) &&
           std::abs(std::ranges::max(all_coefficients(simulation), {}, size)) < bound;
  } catch (const RunError&) {
    return false;
  }
}

void take_ten_thousand_steps(const std::vector<NamedMesh>& meshes) {
  for (const auto& [name, mesh] : meshes) {
    for (int degree = 1; degree <= max_degree; ++degree) {
      BOOST_TEST_INFO_SCOPE(name << ", degree " << degree);
      Simulation simulation(mesh, with_steps(closed_room(mesh), mesh, {degree}, 10'000), {degree});
      const Monitor monitor = monitored_run(simulation);
      BOOST_TEST(monitor.largest_energy <= monitor.initial_energy);
      BOOST_TEST(monitor.mass_defect() <= 1e-11);
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(stable_step)

BOOST_AUTO_TEST_CASE(the_uncut_limit_is_the_published_one) {
  // Cockburn and Shu's table for upwind DG in one dimension, with RK3, RK3 and RK4.
  const Mesh mesh = make_mesh(unit_grid(4, 4), {});
  const Problem problem{.equation = Advection{{1, 0}}, .default_boundary = Open{}};
  BOOST_TEST(std::abs(uncut_limit(mesh, problem, 1) - 0.409) <= 0.001);
  BOOST_TEST(std::abs(uncut_limit(mesh, problem, 2) - 0.209) <= 0.001);
  BOOST_TEST(std::abs(uncut_limit(mesh, problem, 3) - 0.145) <= 0.001);
}

BOOST_AUTO_TEST_CASE(cuts_keep_nine_tenths_of_the_uncut_step) {
  const Problem sound{.equation = Acoustics{}, .default_boundary = Wall{}};
  const Problem wind{.equation = Advection{{0.8, -0.6}}, .default_boundary = Open{}};
  for (int degree = 1; degree <= max_degree; ++degree) {
    const Mesh uncut = make_mesh(unit_grid(6, 6), {});
    const Scheme for_sound{.degree = degree, .cfl = 0.9 * uncut_limit(uncut, sound, degree)};
    const Scheme for_wind{.degree = degree, .cfl = 0.9 * uncut_limit(uncut, wind, degree)};
    for (const double degrees : {0.0, 1e-6, 5.0, 20.0, 30.0, 45.0}) {
      for (const double offset : {1e-12, 1e-6, 0.01, 0.04, 0.08, 0.12}) {
        for (const Role role : {Role::solid, Role::interface}) {
          BOOST_TEST_INFO_SCOPE("degree " << degree << ", " << degrees << "°, offset " << offset
                                          << ", role " << static_cast<int>(role));
          const Mesh mesh =
              make_mesh(unit_grid(6, 6), {{"cut", role, HalfPlane{{0.5, 0.5 - offset}, degrees}}});
          BOOST_TEST(noise_decays(mesh, sound, for_sound, 300));
          BOOST_TEST(noise_decays(mesh, wind, for_wind, 300));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(stretched_cells_are_stable_with_waves_along_them) {
  const Problem wind{.equation = Advection{{1, 0}}, .default_boundary = Open{}};
  for (const Outline& cut : {Outline(HalfPlane{{0.54, 0}, 90}), Outline(HalfPlane{{0.2, 0}, 60}),
                             Outline(Circle{{0.5, 0.5}, 0.3})}) {
    const Mesh mesh = make_mesh(unit_grid(6, 36), {{"cut", Role::interface, cut}});
    for (int degree = 1; degree <= max_degree; ++degree) {
      BOOST_TEST(noise_decays(
          mesh, wind, {.degree = degree, .cfl = 0.8 * uncut_limit(mesh, wind, degree)}, 300));
    }
  }
}

BOOST_AUTO_TEST_CASE(any_geometry_is_stable_at_the_default_step) {
  std::vector<NamedMesh> meshes = sliver_meshes();
  std::ranges::move(hard_meshes(), std::back_inserter(meshes));
  for (unsigned seed = 0; seed < 8; ++seed) {
    meshes.push_back({"seed " + std::to_string(seed), jagged_mesh(seed, 10)});
  }
  for (const auto& [name, mesh] : meshes) {
    for (int degree = 1; degree <= max_degree; ++degree) {
      BOOST_TEST_INFO_SCOPE(name << ", degree " << degree);
      Simulation simulation(mesh, with_steps(closed_room(mesh), mesh, {degree}, 300), {degree});
      const Monitor monitor = monitored_run(simulation);
      BOOST_TEST(monitor.energy_growth() <= 1e-14);
      BOOST_TEST(monitor.mass_defect() <= 1e-11);
      BOOST_TEST(monitor.max[0] <= 20);
    }
  }
}

// KERF_ROOMS=1000 tries that many.
BOOST_AUTO_TEST_CASE(noise_dies_in_random_rooms) {
  const char* wanted = std::getenv("KERF_ROOMS");
  for (unsigned seed = 0; seed < (wanted != nullptr ? std::stoul(wanted) : 24); ++seed) {
    const int cells = 6 + static_cast<int>(seed % 4);
    const Problem sound{.equation = Acoustics{},
                        .default_boundary = seed % 5 == 4 ? BoundaryCondition(Soft{}) : Wall{}};
    for (int degree = 1; degree <= max_degree; ++degree) {
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", degree " << degree);
      const Mesh mesh = make_mesh(unit_grid(cells, cells), random_room(seed, cells), degree,
                                  seed % 7 == 3 ? Corners::as_cut : Corners::split,
                                  seed % 2 == 0 ? SmallBodies::refined : SmallBodies::as_cut);
      const Monitor monitor = run_noise(mesh, sound, degree, 200);
      BOOST_TEST(monitor.energy_growth() <= 1e-14);
      BOOST_TEST(monitor.mass_defect() <= 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(noise_dies_in_thin_solids_and_round_sources) {
  const char* wanted = std::getenv("KERF_ROOMS");
  for (unsigned seed = 0; seed < (wanted != nullptr ? std::stoul(wanted) : 12); ++seed) {
    const int degree = 1 + static_cast<int>(seed % 3);
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
      return std::lerp(low, high, static_cast<double>(random() % 10'000) / 1e4);
    };
    const double thickness = std::pow(10, between(-2.7, -0.3));
    const Placement pose{.rotate = between(0, 90), .translate = {0.5, between(0.45, 0.55)}};
    const Mesh mesh = make_mesh(
        unit_grid(6, 6),
        {{"plate", Role::fluid, Rectangle{{-0.4, -thickness / 2}, {0.4, thickness / 2}}, pose},
         {"ply", Role::interface, Rectangle{{-1, between(0.05, 0.4) * thickness}, {1, 1}}, pose}},
        degree, Corners::split_with_interfaces, SmallBodies::refined);
    const Problem problem{
        .equation = Elastic{1, between(0.3, 0.8)},
        .point_sources = {{Point{} + pose.translate, [](double, std::span<double>) {}}},
        .default_boundary = Free{},
        .materials = {{"ply", {{Property::density, std::pow(10, between(-1, 1))}}}}};
    const Monitor monitor = run_noise(mesh, problem, degree, 200);
    BOOST_TEST(monitor.energy_growth() <= 1e-14);
    BOOST_TEST(monitor.mass_defect() <= 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(ten_thousand_steps_on_a_jagged_coast) {
  take_ten_thousand_steps({{"a jagged coast", jagged_mesh(1, 20)}});
}

BOOST_AUTO_TEST_CASE(ten_thousand_steps_on_real_coasts_and_airfoils, needs_shared()) {
  take_ten_thousand_steps(real_meshes(20));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
