#include "rooms.hpp"

#include "operator/share.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace kerf::test {
namespace {

struct Split {
  std::size_t rim = 0;
  std::size_t band = 0;
};

Split cells_beside_stencil(const Mesh& mesh, const Problem& problem, int degree) {
  const Share share(mesh, problem, {degree}, Media(mesh, problem), Threads(1), Communicator());
  return {share.rim.own_cells.size(), share.band.rows.all<CellId>().size()};
}

Eigen::VectorXd polynomials(const Simulation& simulation) {
  Eigen::VectorXd all(simulation.mesh().cell_count() * simulation.coefficients_per_cell());
  simulation.get_polynomials(simulation.own_cells(), {all.data(), all.data() + all.size()});
  return all;
}

/// How far one step from noise is from the same step with the assembled weak form, in its norm.
double misfit_of_a_step(const Mesh& mesh, Problem problem, int degree) {
  problem.initial = [](Point, double, std::span<double>) {};
  problem = with_steps(problem, mesh, {degree}, 1);
  Simulation simulation(mesh, problem, {degree});
  std::vector<double> noise = all_coefficients(simulation);
  std::mt19937 random(7);
  std::ranges::generate(noise, [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
  simulation.set_coefficients(simulation.own_cells(), noise);
  simulation.advance(0);
  const AssembledOperator assembled = assemble_operator_with_springs(mesh, problem, {degree});
  Eigen::VectorXd start = polynomials(simulation);
  const Eigen::Index count = start.size();
  start.conservativeResizeLike(Eigen::VectorXd::Zero(assembled.rate.cols()));
  std::ranges::copy(simulation.progress().blocks["springs"], start.begin() + count);
  Eigen::VectorXd expected = start;
  for (int stage = std::max(3, degree + 1); stage > 0; --stage) {
    expected = start + assembled.dt / stage * (assembled.rate * expected);
  }
  simulation.advance(1);
  return (polynomials(simulation) - expected.head(count)).norm() / expected.norm();
}

System four_mixed_waves() {
  System system{Eigen::MatrixXd(4, 4), Eigen::MatrixXd(4, 4)};
  system.a << 1, 0.3, 0, 0.2, 0.3, -1, 0.5, 0, 0, 0.5, 0, 0, 0.2, 0, 0, 0.4;
  system.b << 0, 0, 1, 0, 0, 0.5, 0, 0.1, 1, 0, 0.2, 0, 0, 0.1, 0, -0.7;
  return system;
}

} // namespace

BOOST_AUTO_TEST_SUITE(rim)

BOOST_AUTO_TEST_CASE(it_takes_the_step_of_the_assembled_weak_form) {
  const Shape lens{"lens", Role::interface, Circle{{0.43, 0.52}, 0.3}, {}, 1e-3};
  const std::vector<std::pair<Mesh, Problem>> cases{
      {disc_mesh(12, 1), {.equation = Acoustics{340, 1.2}, .default_boundary = Wall{}}},
      {disc_mesh(13, 1), {.equation = Acoustics{}, .default_boundary = Soft{}}},
      {line_mesh(9, 30, Role::solid), {.equation = Acoustics{}, .default_boundary = Open{}}},
      {make_mesh({.cells = {9, 7}, .periodic = {true, true}}, {lens}), {Acoustics{}}},
      {make_mesh({.cells = {1, 5}, .periodic = {true, false}}, {}),
       {.equation = Acoustics{}, .default_boundary = Wall{}}},
      {make_mesh({.cells = {8, 8}}, {lens}),
       {.equation = four_mixed_waves(), .default_boundary = Open{}}},
      {line_mesh(9, 40, Role::interface),
       {.equation = Advection{{0.8, -0.6}}, .default_boundary = Open{}}}};
  for (std::size_t index = 0; const auto& [mesh, problem] : cases) {
    for (const int degree : {1, 2, 3}) {
      BOOST_TEST_CONTEXT("case " << index << ", degree " << degree) {
        const Split split = cells_beside_stencil(mesh, problem, degree);
        BOOST_TEST(split.rim > 2 * split.band);
        BOOST_TEST(misfit_of_a_step(mesh, problem, degree) < 1e-12);
      }
    }
    ++index;
  }
}

BOOST_AUTO_TEST_CASE(the_sides_and_seams_of_a_box_leave_the_band) {
  const Mesh mesh = make_mesh({.cells = {20, 10}, .periodic = {true, false}}, {});
  const Split split = cells_beside_stencil(
      mesh, {.equation = Acoustics{}, .boundaries = {{"top", Open{}}, {"bottom", Wall{}}}}, 2);
  BOOST_TEST(split.rim == 20U * 10 - 18 * 8);
  BOOST_TEST(split.band == 0U);
}

BOOST_AUTO_TEST_CASE(it_meets_the_band_at_corners_and_slits) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const Mesh mesh = make_mesh({.cells = {10, 10}}, random_room(seed, 10), 2, Corners::split);
    const Problem problem{.equation = Acoustics{}, .default_boundary = Wall{}};
    BOOST_TEST_INFO("seed " << seed);
    BOOST_TEST(misfit_of_a_step(mesh, problem, 2) < 1e-8);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
