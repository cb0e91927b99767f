#include "plane_waves.hpp"
#include "rooms.hpp"
#include "thread_ranks.hpp"

#include <boost/test/unit_test.hpp>

#include <numbers>
#include <random>

namespace kerf::test {
namespace {

using enum Property;
constexpr double turn_rate = 2 * std::numbers::pi;

double first_error(const Mesh& mesh, Problem problem, int degree, double end_time) {
  problem.end_time = end_time;
  Simulation simulation(mesh, problem, {degree});
  simulation.run();
  return simulation.errors().l2[0];
}

double order_between(const std::function<Mesh(int)>& mesh, int cells, const Problem& problem,
                     int degree, double end_time) {
  const double coarse = first_error(mesh(cells), problem, degree, end_time);
  const double fine = first_error(mesh(2 * cells), problem, degree, end_time);
  BOOST_TEST_MESSAGE("degree " << degree << ": " << coarse << ", " << fine << ", order "
                               << std::log2(coarse / fine));
  return std::log2(coarse / fine);
}

Mesh ramp_below(int cells) {
  return make_mesh({.cells = {cells, cells}}, {Slope::above("sky", 0.2, Role::solid)});
}

/// Three materials that overlap each other and the walls of a random room.
std::pair<Mesh, Problem> mixed_room(unsigned seed, int degree, int cells, bool solid = false) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 10000) / 1e4;
  };
  std::vector<Shape> shapes = seed % 2 == 0 ? random_room(seed, cells) : std::vector<Shape>();
  Problem problem{.equation = Acoustics{}, .default_boundary = Wall{}};
  if (solid) {
    problem = {.equation = Elastic{}, .default_boundary = Free{}};
  }
  const auto place = [&] { return Point{between(-0.1, 1.1), between(-0.1, 1.1)}; };
  const Point corner = place();
  const std::array<Outline, 3> outlines{
      HalfPlane{place(), between(0, 360)}, Polygon{{place(), place(), place()}},
      Rectangle{corner, corner + Vector{std::pow(10, between(-6, 0)), 0.6}}};
  for (const Outline& outline : outlines) {
    const std::string name = "part" + std::to_string(shapes.size());
    shapes.push_back({name, Role::interface, outline});
    const double speed = std::pow(10, between(-1, 0));
    Properties properties{{density, std::pow(10, between(-2, 2))},
                          {solid ? p_speed : sound_speed, speed}};
    if (solid) {
      properties[s_speed] = speed * between(0.1, 0.85);
    }
    problem.materials.push_back({name, properties});
  }
  return {make_mesh({.cells = {cells, cells}}, shapes, degree,
                    degree > 0 ? Corners::split_with_interfaces : Corners::as_cut),
          problem};
}

/// In a hair of width w, 1 − K holds K to the share ε h / w. That error enters a norm squared.
double rounding_in_hairs(const Mesh& mesh) {
  double thinnest = 1;
  for (const CellId cell : mesh.pieces()) {
    const bool is_long =
        std::ranges::max(mesh.faces(cell), {}, &Face::length).length > mesh.grid().h() / 4;
    thinnest = is_long ? std::min(thinnest, mesh.fraction(cell)) : thinnest;
  }
  return std::min(1e-7, std::pow(std::numeric_limits<double>::epsilon() / thinnest, 2));
}

Problem graded_lens(Equation equation, BoundaryCondition walls) {
  const auto wavy = [](double mean) {
    return PropertyValue(
        [mean](Point p) { return mean * (1 + 0.2 * std::sin(7 * p.x + 3 * p.y * p.y)); });
  };
  const Property first = properties_of(equation).front();
  Problem problem{.equation = std::move(equation), .default_boundary = std::move(walls)};
  problem.properties = {{first, wavy(1)}, {damping, wavy(2)}};
  problem.materials = {{"lens", {{first, wavy(30)}, {damping, 0.5}}}};
  if (std::holds_alternative<Elastic>(problem.equation)) {
    problem.properties[s_speed] = wavy(0.4);
  }
  return problem;
}

Mesh lens_mesh(int cells) {
  return make_mesh({.cells = {cells, cells - 3}},
                   {{"lens", Role::interface, Circle{{0.9, 0.4}, 0.33}, {}, 2e-3},
                    {"step", Role::solid, Rectangle{{-1, -1}, {0.13, 0.21}}}},
                   1, Corners::split_with_interfaces);
}

} // namespace

BOOST_AUTO_TEST_SUITE(materials)

BOOST_AUTO_TEST_CASE(refraction_has_the_reference_errors_and_full_order) {
  const std::vector<std::pair<Acoustics, std::array<double, 3>>> references{
      {{0.5, 3}, {2.30e-2, 1.68e-3, 1.17e-4}}, {{4.3, 830}, {6.43e-3, 2.47e-4, 8.45e-6}}};
  for (const auto& [fluid, errors] : references) {
    const LayeredSound sound({{}, {fluid}}, turn_rate, 10);
    for (const int degree : {1, 2, 3}) {
      BOOST_TEST(first_error(sound.mesh(16), sound.problem, degree, 0.25) == errors[degree - 1],
                 boost::test_tools::tolerance(0.25));
      BOOST_TEST(order_between([&](int n) { return sound.mesh(n); }, 16, sound.problem, degree,
                               0.25) > degree + 0.8);
    }
  }
}

BOOST_AUTO_TEST_CASE(air_meets_water_in_si_units_also_beyond_the_critical_angle) {
  for (const double degrees : {10, 40}) {
    const LayeredSound sound({{{343, 1.2}}, {{1480, 1000}}}, 343 * turn_rate, degrees);
    for (const int degree : {0, 1, 2, 3}) {
      BOOST_TEST(order_between([&](int n) { return sound.mesh(n); }, degree == 0 ? 64 : 12,
                               sound.problem, degree, 0.25 / 343) > degree + 0.8);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_penetrable_cylinder_converges_to_its_series) {
  const Problem problem = penetrable_cylinder(0.3, {0.6, 2}, 5);
  for (const int degree : {1, 2, 3}) {
    const auto mesh = [&](int cells) {
      return make_mesh(
          {{-0.51, -0.48}, {0.49, 0.52}, {cells, cells}},
          {{"disc", Role::interface, Circle{{}, 0.3}, {}, 1e-3 / std::pow(10, degree + 1)}});
    };
    BOOST_TEST(order_between(mesh, 12, problem, degree, 0.3) > degree + 0.75);
  }
}

BOOST_AUTO_TEST_CASE(a_sheet_far_thinner_than_a_cell_transmits_as_its_matrix_says) {
  for (const FluidLayer sheet : {FluidLayer{{1, 3e4}}, FluidLayer{{0.3, 3e-4}}}) {
    LayeredSound sound({{}, sheet, {{}, 1e-5}}, turn_rate, 20);
    BOOST_TEST(sound.transmission < 0.9);
    sound.problem.end_time = 1.5;
    const Mesh mesh = sound.mesh(16);
    Simulation simulation(mesh, sound.problem, {3});
    simulation.run();
    for (const Point point : {Point{0.1, 0.5}, {0.3, 0.6}, {0.4, 0.8}, {0.7, 0.75}}) {
      std::array<double, 3> found{};
      std::array<double, 3> exact{};
      simulation.evaluate(*mesh.locate(point), point, found);
      sound.problem.exact(point, 1.5, exact);
      BOOST_TEST(std::abs(found[0] - exact[0]) < 1e-3 * sound.transmission);
    }
  }
}

BOOST_AUTO_TEST_CASE(smooth_media_are_of_second_order) {
  const auto place = [](Point p) { return 0.8 * p.x + 0.6 * p.y + 0.5; };
  const auto growing = [=](Point p) { return std::exp(2 * place(p)); };
  const double omega = std::sqrt(26); // the wavenumber is 5, and the amplitude grows at the rate 1
  const auto pressure = [=](Point p) { return std::exp(Complex(1, 5) * place(p)); };
  const auto flow = [=](Point p) {
    return Complex(1, 5) * pressure(p) / (Complex(0, omega) * growing(p));
  };
  const auto sound = [=](Point p) -> Eigen::VectorXcd {
    return Eigen::Vector3cd(pressure(p), 0.8 * flow(p), 0.6 * flow(p));
  };
  const auto shear = [=](Point p) -> Eigen::VectorXcd {
    return Eigen::Vector<Complex, 5>(-0.6 * flow(p), 0.8 * flow(p), 0.96 * pressure(p),
                                     -0.96 * pressure(p), -0.28 * pressure(p));
  };
  const auto beach = [=](Point p) -> Eigen::VectorXcd {
    const double root = std::sqrt(place(p));
    const Complex q(0, root * std::cyl_bessel_j(1, 10 * root));
    return Eigen::Vector3cd(std::cyl_bessel_j(0, 10 * root), 0.8 * q, 0.6 * q);
  };
  const std::vector<Problem> problems{
      {.equation = Acoustics{},
       .exact = harmonic(sound, omega),
       .default_boundary = Exact{},
       .properties = {{density, growing}}},
      {.equation = Elastic{2, 1},
       .exact = harmonic(shear, omega),
       .default_boundary = Exact{},
       .properties = {{density, growing}}},
      {.equation = WaterWaves{1, 10},
       .exact = harmonic(beach, 5),
       .default_boundary = Exact{},
       .properties = {{depth, [=](Point p) { return place(p) / 10; }}}}};
  for (const Problem& problem : problems) {
    for (const int degree : {1, 2}) {
      BOOST_TEST(order_between(ramp_below, 20, problem, degree, 0.3) > 1.85);
    }
  }
}

BOOST_AUTO_TEST_CASE(light_passes_at_brewsters_angle_in_one_polarization_only) {
  const double omega = turn_rate * 299'792'458;
  const double impedance = 376.730313412;
  const auto mesh = [](int cells) {
    return make_mesh({.cells = {cells, cells}}, {Slope::above("glass", 0)});
  };
  for (const auto polarization : {Maxwell::Polarization::ez, Maxwell::Polarization::hz}) {
    const bool electric = polarization == Maxwell::Polarization::ez;
    const double reflection = electric ? (1 - 2.25) / (1 + 2.25) : 0;
    const auto amplitude = [=](Point p) -> Eigen::VectorXcd {
      const auto wave = [&](double index, double along, double up) -> Eigen::Vector3cd {
        const Vector way = 1 / std::sqrt(3.25) * (along * Slope::along() + up * Slope::up());
        const double other = electric ? index / impedance : -impedance / index;
        return std::polar(1.0, turn_rate * index * dot(way, p - Point{0, 0.2001})) *
               Eigen::Vector3cd(1, other * way.y, -other * way.x);
      };
      if (Slope::height(p) > 0) {
        return (1 + reflection) * wave(1.5, 1, 1.5);
      }
      return wave(1, 1.5, 1) + reflection * wave(1, 1.5, -1);
    };
    const Problem problem{.equation = Maxwell{polarization},
                          .exact = harmonic(amplitude, omega),
                          .default_boundary = Exact{},
                          .materials = {{"glass", {{permittivity, 2.25}}}}};
    BOOST_TEST(order_between(mesh, 12, problem, 3, 1e-9) > 3.8);
  }
}

BOOST_AUTO_TEST_CASE(each_named_wall_holds_what_its_name_says) {
  const auto standing = [](bool vanishes, auto fill) {
    return Field([=](Point p, double t, std::span<double> u) {
      const double phase = std::numbers::pi * p.x + (vanishes ? 0 : std::numbers::pi / 2);
      fill(std::sin(phase) * std::cos(std::numbers::pi * t),
           std::cos(phase) * std::sin(std::numbers::pi * t), u);
    });
  };
  const auto ez = [](double a, double b, std::span<double> u) { u[0] = a, u[2] = b; };
  const auto hz = [](double a, double b, std::span<double> u) { u[0] = a, u[2] = -b; };
  const auto shear = [](double a, double b, std::span<double> u) { u[1] = a, u[4] = b; };
  const auto water = [](double a, double b, std::span<double> u) { u[0] = a, u[1] = -b; };
  const Maxwell electric{.units = Maxwell::Units::natural};
  const Maxwell magnetic{.polarization = Maxwell::Polarization::hz,
                         .units = Maxwell::Units::natural};
  const std::vector<std::tuple<Equation, BoundaryCondition, Field>> cases{
      {electric, Conductor{}, standing(true, ez)},
      {electric, MagneticWall{}, standing(false, ez)},
      {magnetic, Conductor{}, standing(false, hz)},
      {Elastic{2, 1}, Clamped{}, standing(true, shear)},
      {Elastic{2, 1}, Free{}, standing(false, shear)},
      {WaterWaves{0.1, 10}, Wall{}, standing(false, water)}};
  const Mesh mesh = make_mesh({.cells = {8, 2}, .periodic = {false, true}}, {});
  for (const auto& [equation, wall, exact] : cases) {
    BOOST_TEST(
        l2_error(mesh,
                 {.equation = equation, .exact = exact, .default_boundary = wall, .end_time = 0.8},
                 {3}) < 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(a_rayleigh_wave_runs_up_a_slope_at_its_speed) {
  const Mesh mesh =
      make_mesh({{0, -0.4}, {1, 0.9}, {20, 26}}, {Slope::above("sky", 0, Role::solid)});
  const auto error_at = [&](double speed) {
    return first_error(mesh, surface_wave({std::numbers::sqrt3, 1, 2.5}, 2 * turn_rate, speed), 3,
                       0.6);
  };
  const double error = error_at(0.919402);
  BOOST_TEST(error < 1e-4);
  BOOST_TEST(error_at(0.919402 * 1.001) > 5 * error);
  BOOST_TEST(error_at(0.919402 * 0.999) > 5 * error);
}

BOOST_AUTO_TEST_CASE(a_welded_interface_converts_p_waves_to_s_waves) {
  const Problem problem =
      welded_interface({2000, 1000, 1800}, {3500, 2100, 2600}, 2000 * turn_rate, 25);
  const auto mesh = [](int cells) {
    return make_mesh({.cells = {cells, cells}}, {Slope::above("rock", 0)});
  };
  for (const int degree : {1, 2, 3}) {
    BOOST_TEST(order_between(mesh, 16, problem, degree, 1e-4) > degree + 0.75);
  }
}

BOOST_AUTO_TEST_CASE(damping_makes_every_wave_decay_at_its_rate) {
  Problem problem = ramp_reflection();
  problem.exact = [undamped = problem.exact](Point p, double t, std::span<double> u) {
    undamped(p, t, u);
    std::ranges::transform(u, u.begin(), [t](double value) { return value * std::exp(-3 * t); });
  };
  problem.properties = {{damping, 3.0}};
  for (const int degree : {0, 1, 2, 3}) {
    BOOST_TEST(order_between([](int n) { return line_mesh(n, 30, Role::solid); },
                             degree == 0 ? 100 : 16, problem, degree, 0.3) > degree + 0.75);
    const Problem stiff{
        .equation = Acoustics{}, .default_boundary = Wall{}, .properties = {{damping, 1e4}}};
    const Monitor monitor = run_noise(line_mesh(8, 30, Role::solid), stiff, degree, 50);
    BOOST_TEST(monitor.energy_growth() <= 0);
    BOOST_TEST(monitor.last_energy < 1e-6 * monitor.initial_energy);
  }
}

BOOST_AUTO_TEST_CASE(kernels_take_the_step_of_the_weak_form_in_graded_and_damped_media) {
  const Mesh mesh = lens_mesh(19);
  Problem uniform{.equation = Elastic{}, .default_boundary = Clamped{}};
  uniform.materials = {{"lens", {{density, 40.0}, {s_speed, 0.8}}}};
  Problem dense = graded_lens(Acoustics{}, Wall{});
  dense.properties[density] = [](Point p) { return 1 + p.x * p.y; };
  for (const Problem& problem :
       {graded_lens(Acoustics{}, Wall{}), dense, graded_lens(WaterWaves{}, Wall{}),
        graded_lens(Elastic{}, Free{}), uniform}) {
    for (const int degree : {0, 1, 2, 3}) {
      BOOST_TEST_INFO("degree " << degree << ", equation " << problem.equation.index());
      BOOST_TEST(misfit_of_a_step(mesh, problem, degree) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_system_takes_its_own_h_in_a_material) {
  System sound{Eigen::Matrix3d{{0, 1, 0}, {1, 0, 0}, {0, 0, 0}},
               Eigen::Matrix3d{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}}};
  const LayeredSound layers({{}, {{0.5, 3}}}, turn_rate, 10);
  Problem typed = layers.problem;
  typed.equation = sound;
  typed.materials = {{"layer1", {}, Eigen::Vector3d(1 / 0.75, 3, 3).asDiagonal()}};
  for (const int degree : {0, 2}) {
    BOOST_TEST(first_error(layers.mesh(10), typed, degree, 0.2) ==
                   first_error(layers.mesh(10), layers.problem, degree, 0.2),
               boost::test_tools::tolerance(1e-9));
  }
}

BOOST_AUTO_TEST_CASE(energy_never_grows_in_rooms_of_many_materials) {
  const char* more = std::getenv("KERF_ROOMS");
  for (unsigned seed = 0; seed < (more != nullptr ? std::stoul(more) : 12); ++seed) {
    const int degree = 1 + static_cast<int>(seed % 3);
    const auto [mesh, problem] = mixed_room(seed, degree, 8, seed % 5 == 4);
    const Monitor monitor = run_noise(mesh, problem, degree, 150);
    BOOST_TEST_CONTEXT("seed " << seed) {
      BOOST_TEST(monitor.energy_growth() <= 1e-12);
      BOOST_TEST(monitor.mass_defect() < 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_step_of_degree_0_has_a_norm_of_at_most_one) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const auto [mesh, problem] = mixed_room(seed, 0, 5, seed % 5 == 4);
    const AssembledOperator assembled = assemble_operator(mesh, problem, {.cfl = 0.5});
    Eigen::MatrixXd step = assembled.dt * in_energy_norm(assembled);
    step.diagonal().array() += 1;
    BOOST_TEST_CONTEXT("seed " << seed) {
      BOOST_TEST(largest_eigenvalue(step.transpose() * step) <=
                 1 + 1e-11 + rounding_in_hairs(mesh));
      BOOST_TEST(run_noise(mesh, problem, 0, 50).mass_defect() < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(sources_are_accounted_for_in_every_medium) {
  Problem problem = graded_lens(Acoustics{}, Open{});
  problem.properties.erase(damping);
  problem.materials[0].properties.erase(damping);
  problem.source = [](Point p, double t, std::span<double> f) {
    f[0] = p.x * std::cos(t), f[2] = p.y;
  };
  problem.point_sources = {{{0.8, 0.4}, [](double t, std::span<double> f) { f[0] = t, f[1] = 1; }}};
  for (const int degree : {0, 2}) {
    BOOST_TEST(run_noise(lens_mesh(12), problem, degree, 20).mass_defect() < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(ranks_threads_and_passes_change_only_rounding) {
  const Mesh mesh = lens_mesh(30);
  for (const int degree : {0, 1, 3}) {
    Problem problem = graded_lens(degree == 1 ? Equation(Elastic{}) : Acoustics{}, Open{});
    problem.initial = [](Point p, double, std::span<double> u) { u[0] = std::sin(9 * p.x * p.y); };
    check_ranks_and_restart(mesh, problem, degree, 7);
  }
}

BOOST_AUTO_TEST_CASE(a_sheet_that_ends_keeps_the_time_step) {
  for (const double heavy : {0.01, 10.0, 30.0, 100.0, 1000.0}) {
    for (const double width : {1e-6, 1e-4, 1e-3, 1e-2, 0.04}) {
      const int degree = width == 1e-3 ? 2 : 1;
      const Mesh mesh =
          make_mesh({.cells = {6, 6}},
                    {{"sheet", Role::interface, Rectangle{{-1, 0.45}, {0.4, 0.45 + width}}}},
                    degree, Corners::split_with_interfaces);
      const Problem problem{.equation = Acoustics{},
                            .default_boundary = Wall{},
                            .materials = {{"sheet", {{density, heavy}}}}};
      BOOST_TEST(run_noise(mesh, problem, degree, 100).energy_growth() <= 0,
                 heavy << ", " << width);
    }
  }
}

BOOST_AUTO_TEST_CASE(whole_cells_of_every_material_stay_in_the_kernels) {
  Problem problem = graded_lens(Acoustics{}, Wall{});
  problem.initial = [](Point, double, std::span<double>) {};
  const auto beside_kernels = [&](int cells) {
    return static_cast<double>(Simulation(lens_mesh(cells), problem, {1}).setup().band_cells);
  };
  BOOST_TEST(beside_kernels(100) < 2.1 * beside_kernels(50)); // they grow with the outlines alone
}

BOOST_AUTO_TEST_CASE(the_corner_of_a_heavy_material_rings_like_that_of_a_wall) {
  Room room = l_shaped_room(Wall{});
  room.shapes = {{"outside", Role::fluid, Rectangle{room.bounds.lower, room.bounds.upper}},
                 room.shapes[0]};
  room.shapes[1].role = Role::interface;
  room.properties = {{density, 1e8}, {sound_speed, 0.9}};
  room.materials = {{room.shapes[1].name, {{density, 1.0}, {sound_speed, 1.0}}}};
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Ringing found = ring(room, random_pose(seed), 2);
    BOOST_TEST_MESSAGE("omega " << found.omega / room.omega << ", Q " << found.q);
    BOOST_TEST(found.omega == room.omega, boost::test_tools::tolerance(2e-3));
    BOOST_TEST(found.q > 5000);
  }
}

BOOST_AUTO_TEST_CASE(a_corner_gets_a_collar_by_its_contrast_in_density_alone) {
  const Mesh mesh = make_mesh({.cells = {10, 10}},
                              {{"block", Role::interface, Rectangle{{0.33, 0.36}, {0.72, 0.68}}}},
                              2, Corners::split_with_interfaces);
  const auto collar_cells = [&](const Properties& properties) {
    const Problem problem{.equation = Acoustics{},
                          .initial = [](Point, double, std::span<double>) {},
                          .default_boundary = Wall{},
                          .materials = {{"block", properties}}};
    return Simulation(mesh, problem, {2}).setup().collar_cells;
  };
  BOOST_TEST(collar_cells({{sound_speed, 0.2}}) == 0);
  BOOST_TEST(collar_cells({{sound_speed, 0.2}, {density, 5.0}}) > 0); // of the same impedance
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
