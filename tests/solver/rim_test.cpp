#include "rooms.hpp"

#include "operator/share.hpp"

#include <boost/test/unit_test.hpp>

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
  // Room 0 has a cell of 5e-31, whose rates no product of assembled matrices can hold.
  for (unsigned seed = 1; seed < 6; ++seed) {
    const Mesh mesh = make_mesh({.cells = {10, 10}}, random_room(seed, 10), 2, Corners::split);
    const Problem problem{.equation = Acoustics{}, .default_boundary = Wall{}};
    BOOST_TEST_INFO("seed " << seed);
    BOOST_TEST(misfit_of_a_step(mesh, problem, 2) < 1e-12);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
