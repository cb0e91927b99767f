#include "rooms.hpp"
#include "thread_ranks.hpp"

#include "operator/share.hpp"

#include <boost/test/unit_test.hpp>

namespace kerf::test {
namespace {

void ripples(Point p, double /*time*/, std::span<double> u) {
  for (int a = 0; double& value : u) {
    value = std::sin(7 * p.x * p.y + 3 * p.x + a++);
  }
}

Scheme without_collars(int degree) {
  return degree == 0 ? Scheme{} : Scheme{degree, Stabilization::none, 0.02};
}

std::size_t shore_of(const Mesh& mesh, const Problem& problem, int degree) {
  const Share share(mesh, problem, without_collars(degree), Media(mesh, problem), Threads(1),
                    Communicator());
  return share.layers->shore_cells.size();
}

/// A point source puts its cell in the band. With `dod` above degree 0, it would get a collar too.
Problem with_silent_sources(Problem problem, const Mesh& mesh) {
  for (const Face& face :
       faces_on(mesh, [](BoundaryId side) { return side.value() < box_sides; })) {
    problem.point_sources.push_back({mesh.centroid(face.inner), [](double, std::span<double>) {}});
  }
  return problem;
}

Eigen::VectorXd state_after(const Mesh& mesh, const Problem& problem, int degree) {
  Simulation simulation(mesh, problem, without_collars(degree));
  Monitor monitor;
  monitor.record(simulation.totals());
  simulation.run([&](const Simulation& now) { monitor.record(now.totals()); }, 10);
  BOOST_TEST((simulation.setup().damped || monitor.mass_defect() < 1e-13));
  const std::vector<double> state = all_coefficients(simulation);
  return Eigen::Map<const Eigen::VectorXd>(state.data(), std::ssize(state));
}

/// Lines of a slope under 1.1° leave no cell that needs stabilizing.
std::vector<std::pair<Mesh, Problem>> shore_cases(double slope) {
  using enum Property;
  const Grid grid{{0, 0}, {2, 1}, {19, 11}};
  const Mesh layered = make_mesh(grid, {{"soil", Role::interface, HalfPlane{{0, 0.3}, slope}}});
  std::vector<std::pair<Mesh, Problem>> cases{
      {make_mesh(grid, {}), {.equation = Acoustics{2, 3}}},
      {make_mesh({.cells = {9, 3}, .periodic = {true, false}}, {}), {.equation = Acoustics{}}},
      {make_mesh({.cells = {2, 12}}, {}), {.equation = Acoustics{}}},
      {make_mesh(grid, {{"ground", Role::solid, HalfPlane{{0, 0.335}, -slope}}}),
       {.equation = Elastic{1, 0.6}, .boundaries = {{"ground", Free{}}}}},
      {layered,
       {.equation = Acoustics{},
        .materials = {{"soil", {{density, [](Point p) { return 2 + p.x * p.y; }}}}}}},
      {layered,
       {.equation = Elastic{1, 0.6},
        .materials = {{"soil",
                       {{density, 3.0}, {s_speed, [](Point p) { return 0.4 + p.x / 9; }}}}}}},
      {layered, {.equation = Acoustics{}, .materials = {{"soil", {{damping, 0.4}}}}}}};
  for (auto& [mesh, problem] : cases) {
    problem.initial = ripples;
    problem.default_boundary = Absorbing{};
    problem.end_time = 0.4;
  }
  return cases;
}

} // namespace

BOOST_AUTO_TEST_SUITE(shore)

BOOST_AUTO_TEST_CASE(it_is_the_absorbing_sides_without_their_corners) {
  const Mesh mesh = make_mesh({.cells = {20, 10}}, {});
  Problem problem{.equation = Acoustics{}, .default_boundary = Absorbing{}};
  BOOST_TEST(shore_of(mesh, problem, 0) == 2U * 18 + 2 * 8);
  problem.boundaries = {{"bottom", Wall{}}};
  BOOST_TEST(shore_of(mesh, problem, 3) == 18U + 2 * 8);
}

BOOST_AUTO_TEST_CASE(it_takes_the_steps_of_the_band_and_keeps_account_of_mass) {
  for (const int degree : {0, 1, 2, 3}) {
    for (int index = 0; auto [mesh, problem] : shore_cases(degree == 0 ? 10 : 1)) {
      BOOST_TEST_INFO_SCOPE("case " << index << ", degree " << degree);
      problem.incident = (index++ + degree) % 2 == 0
                             ? plane_wave(problem, 33, [](double t) { return std::cos(5 * t); })
                             : Field();
      const Problem in_band = with_silent_sources(problem, mesh);
      BOOST_TEST(shore_of(mesh, problem, degree) >= 14U);
      BOOST_TEST(shore_of(mesh, in_band, degree) == 0U);
      const Eigen::VectorXd expected = state_after(mesh, in_band, degree);
      BOOST_TEST((state_after(mesh, problem, degree) - expected).cwiseAbs().maxCoeff() <
                 1e-12 * expected.cwiseAbs().maxCoeff());
    }
  }
}

BOOST_AUTO_TEST_CASE(it_is_the_same_on_ranks_and_after_a_restart) {
  for (int index = 0; auto [mesh, problem] : shore_cases(10)) {
    for (const int degree : {0, 1, 2, 3}) {
      BOOST_TEST_INFO_SCOPE("case " << index << ", degree " << degree);
      problem.incident = (index + degree) % 2 == 0
                             ? plane_wave(problem, 33, [](double t) { return std::cos(5 * t); })
                             : Field();
      check_ranks_and_restart(mesh, problem, degree, 6);
    }
    ++index;
  }
}

BOOST_AUTO_TEST_CASE(a_blow_up_there_is_seen_at_once) {
  const Mesh mesh = make_mesh({.cells = {21, 21}}, {});
  for (const int degree : {0, 2}) {
    Simulation simulation(mesh,
                          {.equation = Acoustics{},
                           .initial = ripples,
                           .default_boundary = Absorbing{},
                           .end_time = 1},
                          {degree});
    simulation.advance(1);
    simulation.set_coefficients({CellId(10), CellId(11)},
                                std::vector<double>(simulation.coefficients_per_cell(), NAN));
    BOOST_CHECK_THROW(simulation.advance(1), RunError);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
