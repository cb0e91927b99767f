#include "rooms.hpp"
#include "thread_ranks.hpp"

#include "support/hard_cases.hpp"

#include <kerf/mesh/bends.hpp>
#include <kerf/mesh/summary.hpp>

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

using std::numbers::pi;

/// On the grid lines, and in some random poses. KERF_POSES=40 tries that many, and
/// --log_level=message prints what each gives.
void expect_ringing(const Room& room, double omega, double tolerance, int degree, unsigned poses,
                    double periods) {
  const char* wanted = std::getenv("KERF_POSES");
  for (unsigned seed = 0; seed < (wanted != nullptr ? std::stoul(wanted) : poses); ++seed) {
    const Ringing found = ring(room, seed == 0 ? Pose{} : random_pose(seed), degree, periods);
    omega = omega == 0 ? found.omega : omega;
    BOOST_TEST_INFO_SCOPE("degree " << degree << ", pose " << seed);
    BOOST_TEST_MESSAGE("degree " << degree << ", omega " << omega << ": off by "
                                 << found.omega / omega - 1 << ", Q " << found.q);
    BOOST_TEST(std::abs(found.omega / omega - 1) <= tolerance);
    BOOST_TEST(found.q >= 5000);
  }
}

Room box_with(Shape obstacle, double omega) {
  return {{std::move(obstacle), fluid(Rectangle{{0, 0}, {16, 10}})}, {{0, 0}, {16, 10}}, 1,
          [](Point p) { return std::cos(pi * p.x / 16); },           {1.3, 1.1},         omega};
}

Mesh baffled_mesh(int degree) {
  return make_mesh(unit_grid(9, 9, {true, false}),
                   {solid(Rectangle{{0.45, -1}, {0.7, 0.5}}),
                    solid(Rectangle{{0.45, 0.503}, {0.7, 2}}),
                    solid(Polygon{{{0.9, 0.2}, {1.002, 0.3}, {0.85, 0.7}}})},
                   degree, Corners::split);
}

} // namespace

BOOST_AUTO_TEST_SUITE(corners)

BOOST_AUTO_TEST_CASE(the_l_shaped_room_has_its_published_frequencies) {
  for (const Room& room : {l_shaped_room(Wall{}), l_shaped_room(Soft{})}) {
    expect_ringing(room, room.omega, 1e-3, 2, 7, 3);
    expect_ringing(room, room.omega, 1e-3, 3, 3, 3);
  }
}

BOOST_AUTO_TEST_CASE(the_resonator_rings_alike_wherever_it_lies) {
  expect_ringing(resonator(), resonator().omega, 0.01, 2, 3, 1.5);
  expect_ringing(resonator(), resonator().omega, 0.01, 3, 2, 1.5);
}

BOOST_AUTO_TEST_CASE(slits_far_narrower_than_a_cell_ring) {
  for (const int degree : {2, 3}) {
    expect_ringing(slit_room(0.125), 0.0654, 0.03, degree, degree == 2 ? 4 : 2, 1.5);
    expect_ringing(slit_room(0.01), 0.0197, 0.03, degree, degree == 2 ? 3 : 2, 1);
  }
}

BOOST_AUTO_TEST_CASE(plates_specks_and_rounded_corners_absorb_nothing) {
  expect_ringing(box_with(solid(Rectangle{{8, -1}, {8 + 1e-6, 7}}), 0.122), 0, 0.01, 2, 3, 3);
  expect_ringing(box_with(solid(Circle{{8, 5}, 0.3}), 0.196), 0, 0.002, 2, 3, 2);
  expect_ringing(box_with(solid(Circle{{8, 5}, 2}), 0.17), 0, 0.002, 2, 3, 2);
  for (const double radius : {0.01, 0.1, 0.5}) {
    Room room = l_shaped_room(Wall{});
    Polygon outline{{{1, 2}, {0, 2}, {0, 0}, {2, 0}, {2, 1}}};
    for (int k = 0; k <= 32; ++k) {
      outline.outer.push_back(Point{1 + radius, 1 + radius} -
                              radius * Vector{std::sin(k * pi / 64), std::cos(k * pi / 64)});
    }
    room.shapes = {fluid(outline)};
    expect_ringing(room, 0, 0.003, 2, 3, 2);
  }
}

BOOST_AUTO_TEST_CASE(bends_give_the_angles_of_the_domain) {
  for (const double side : {0.5, 0.53}) { // the first puts the corner on a node of the grid
    const Mesh mesh = make_mesh(unit_grid(4, 4),
                                {solid(Polygon{{{side, side}, {2, side}, {side + 1, side + 1}}})});
    std::vector<Bend> bends = find_bends(mesh);
    std::erase_if(bends,
                  [&](const Bend& bend) { return norm(bend.point - Point{side, side}) > 0; });
    BOOST_REQUIRE(bends.size() == 1U);
    BOOST_TEST(bends[0].turn == 0.75 * pi, boost::test_tools::tolerance(1e-12));
    BOOST_TEST(bends[0].wide_turning == bends[0].turn, boost::test_tools::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(split_meshes_are_sound_and_have_no_sharp_corner_inside_a_cell) {
  const Mesh plain =
      make_mesh(unit_grid(7, 7), {solid(Rectangle{{0.2, 0.2}, {0.62, 0.5}})}, 2, Corners::split);
  for (const CellId cell : plain.cells()) {
    const std::vector<Face> faces = plain.faces(cell);
    for (std::size_t k = 0; k < faces.size(); ++k) {
      BOOST_TEST(cross(faces[k].normal(), faces[(k + 1) % faces.size()].normal()) >= 0);
    }
  }
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Grid grid = unit_grid(7, 5, {seed % 2 == 0, seed % 3 == 0});
    const MeshSummary as_cut = summarize(make_mesh(grid, random_room(seed, 7)));
    const Mesh split = make_mesh(grid, random_room(seed, 7), 0, Corners::split,
                                 seed % 4 < 2 ? SmallBodies::refined : SmallBodies::as_cut);
    BOOST_TEST(check_mesh(split).empty());
    BOOST_TEST(summarize(split).area == as_cut.area, boost::test_tools::tolerance(1e-13));
    BOOST_TEST(summarize(split).wall_length == as_cut.wall_length,
               boost::test_tools::tolerance(1e-13));
  }
}

BOOST_AUTO_TEST_CASE(a_smooth_wave_crosses_a_collar_nearly_unharmed) {
  const Problem along_plate{
      .equation = Acoustics{},
      .exact = [](Point p, double t,
                  std::span<double> u) { u[0] = u[1] = std::sin(7 * (p.x - t)); },
      .boundaries = {{"body", Wall{}}},
      .default_boundary = Exact{},
      .end_time = 0.7};
  const Shape plate = solid(Rectangle{{0.31, 0.47}, {0.68, 0.47 + 1e-9}});
  for (int degree = 1; degree <= max_degree; ++degree) {
    const double error = l2_error(make_mesh(unit_grid(16, 16), {plate}, degree, Corners::split),
                                  along_plate, {degree});
    Problem free = along_plate;
    free.boundaries.clear();
    BOOST_TEST(error <= 3 * l2_error(make_mesh(unit_grid(16, 16), {}), free, {degree}));
  }
}

BOOST_AUTO_TEST_CASE(maxwell_is_sound_whichever_unknown_comes_first) {
  const System last{Eigen::MatrixXd{{0, 0, 1}, {0, 0, 0}, {1, 0, 0}},
                    Eigen::MatrixXd{{0, 0, 0}, {0, 0, 1}, {0, 1, 0}}};
  const auto energy = [](const Equation& equation, std::size_t pressure, BoundaryCondition walls) {
    Simulation simulation(
        baffled_mesh(2),
        {.equation = equation,
         .initial = [=](Point p, double,
                        std::span<double> u) { u[pressure] = std::sin(2 * pi * p.x); },
         .default_boundary = std::move(walls),
         .end_time = 0.3},
        {2});
    simulation.run();
    return simulation.totals().energy;
  };
  BOOST_TEST(energy(last, 2, Soft{}) == energy(Acoustics{}, 0, Wall{}),
             boost::test_tools::tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(threads_ranks_and_restarts_agree_round_corners) {
  for (const int degree : {1, 3}) {
    const Mesh mesh = baffled_mesh(degree);
    Problem problem = closed_room(mesh);
    problem.source = [](Point p, double t, std::span<double> f) { f[2] = std::sin(9 * t + p.y); };
    problem.point_sources = {
        {{0.46, 0.501}, [](double t, std::span<double> f) { f[0] = 1e-3 * t; }}};
    problem.end_time = 0.3;
    Simulation serial(mesh, problem, {degree}, {.threads = 1});
    BOOST_TEST(serial.setup().slowed_cells > 10U);
    serial.advance(5);
    const std::vector<double> stored = all_coefficients(serial);
    const Progress progress = serial.progress();
    serial.run();
    const std::vector<double> expected = all_coefficients(serial);
    const double energy = serial.totals().energy;

    for (const int count : {1, 2, 5}) {
      std::vector<double> found(expected.size());
      std::vector<double> energies(count);
      const auto errors = on_ranks(count, [&](const Ranks& ranks) {
        Simulation resumed(mesh, problem, {degree},
                           {.threads = count == 1 ? 3 : 1, .ranks = ranks});
        const std::size_t first =
            resumed.own_cells().begin.value() * resumed.coefficients_per_cell();
        resumed.set_coefficients(resumed.own_cells(), std::span(stored).subspan(first));
        resumed.resume(progress);
        resumed.advance(3);
        resumed.resume(resumed.progress());
        resumed.run();
        resumed.get_coefficients(resumed.own_cells(), std::span(found).subspan(first));
        energies[ranks->rank()] = resumed.totals().energy;
      });
      BOOST_TEST(errors.front().empty());
      const Eigen::Map<const Eigen::VectorXd> a(found.data(), std::ssize(found));
      const Eigen::Map<const Eigen::VectorXd> b(expected.data(), std::ssize(found));
      BOOST_TEST((a - b).cwiseAbs().maxCoeff() <= (count == 1 ? 0 : 1e-9));
      BOOST_TEST(energies.back() == energy, boost::test_tools::tolerance(1e-11));
    }
  }
}

BOOST_AUTO_TEST_CASE(so_do_they_with_small_bodies_sources_plates_and_a_far_field) {
  const std::vector<Shape> specks{{"speck", Role::solid, Circle{{0.49, 0.51}, 0.01}},
                                  {"bead", Role::interface, Circle{{0.2, 0.33}, 0.04}}};
  const Mesh open =
      make_mesh(unit_grid(8, 8), specks, 2, Corners::split_with_interfaces, SmallBodies::refined);
  Problem sound{.equation = Acoustics{},
                .initial = [](Point p, double, std::span<double> u) { u[0] = std::sin(5 * p.x); },
                .point_sources = {{{0.8, 0.7}, [](double t, std::span<double> f) { f[0] = t; }}},
                .boundaries = {{"speck", GivenPressure{[](Point, double t, std::span<double> p) {
                                  p[0] = std::cos(9 * t);
                                }}}},
                .default_boundary = Absorbing{},
                .materials = {{"bead", {{Property::density, 5.0}}}},
                .analysis = {.frequencies = {1.5}, .far_field = 4}};
  sound.incident = plane_wave(sound, 20, [](double t) { return std::sin(9 * t); });
  check_ranks_and_restart(open, sound, 2, 20);

  sound.end_time = 0.5;
  const auto far_field = [&](const Ranks& ranks) {
    Simulation simulation(open, sound, {2}, {.threads = 1, .ranks = ranks});
    simulation.run();
    return simulation.answers().far_field;
  };
  const Eigen::MatrixXcd alone = far_field(std::make_shared<Communicator>());
  std::array<double, 3> gaps{1, 1, 1};
  on_ranks(3, [&](const Ranks& ranks) { gaps[ranks->rank()] = (far_field(ranks) - alone).norm(); });
  BOOST_TEST(std::ranges::max(gaps) < 1e-10 * alone.norm());

  const Mesh plate = make_mesh(
      unit_grid(8, 8), {fluid(Polygon{{{0.1, 0.1}, {0.15, 0.05}, {0.9, 0.85}, {0.85, 0.9}}})}, 3,
      Corners::split);
  check_ranks_and_restart(
      plate, {.equation = Elastic{1, 0.55}, .initial = sound.initial, .default_boundary = Free{}},
      3, 10);
}

BOOST_AUTO_TEST_CASE(the_assembled_operator_with_springs_adds_no_energy) {
  const Mesh mesh =
      make_mesh(unit_grid(4, 4), {solid(Rectangle{{0.4, -1}, {0.45, 0.6}})}, 1, Corners::split);
  const Problem sound{.equation = Acoustics{2, 3}, .default_boundary = Wall{}};
  const AssembledOperator cells = assemble_operator(mesh, sound, {1});
  const AssembledOperator all = assemble_operator_with_springs(mesh, sound, {1});
  BOOST_TEST(cells.rate.rows() == 9 * static_cast<Eigen::Index>(mesh.cell_count()));
  BOOST_TEST(all.rate.rows() > cells.rate.rows());
  for (const AssembledOperator& assembled : {cells, all}) {
    const Eigen::MatrixXd step = assembled.dt * in_energy_norm(assembled);
    BOOST_TEST(largest_eigenvalue(step + step.transpose()) <= 1e-10);
    BOOST_TEST(largest_eigenvalue(step.transpose() * step) <= 2.5 * 2.5);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
