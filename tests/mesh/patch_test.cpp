#include "expect.hpp"

#include <kerf/mesh/mesh_file.hpp>
#include <kerf/mesh/wall_patch.hpp>
#include <support/files.hpp>

#include <random>

namespace kerf::test {
namespace {

Mesh patched(const std::vector<Shape>& shapes, const std::vector<WallPatch>& patches,
             Corners corners = Corners::split) {
  return make_mesh({{0, 0}, {1, 1}, {7, 5}}, shapes, 2, corners, SmallBodies::refined, patches);
}

} // namespace

BOOST_AUTO_TEST_SUITE(patches)

BOOST_AUTO_TEST_CASE(they_have_their_exact_length_anywhere_on_a_wall_or_a_side) {
  const Ring corners{{0.21, 0.13}, {0.83, 0.29}, {0.4, 0.8}};
  const std::vector<Shape> shapes{{"body", Role::solid, Polygon{corners}}};
  const MeshSummary plain = expect_sound(patched(shapes, {}));
  std::mt19937 random(7); // NOLINT(cert-msc*): the same cases in every run
  std::uniform_real_distribution<double> share(0.02, 0.98);
  for (int round = 0; round < 40; ++round) {
    const Point start = corners[round % 3];
    const Vector edge = corners[(round + 1) % 3] - start;
    const double from = share(random);
    const double to = round % 4 == 0 ? from + 1e-5 : share(random);
    const std::vector<WallPatch> both{{"driver", {start + from * edge, start + to * edge}},
                                      {"vent", {{from, -1}, {to, 0}}}};
    const MeshSummary summary =
        expect_sound(patched(shapes, both, round % 2 == 0 ? Corners::split : Corners::as_cut));
    BOOST_TEST(boundary_length(summary, "driver") == std::abs(to - from) * norm(edge),
               within(1e-9));
    BOOST_TEST(boundary_length(summary, "vent") == std::abs(to - from), within(1e-9));
    BOOST_TEST(boundary_length(summary, "driver") + boundary_length(summary, "body") ==
                   boundary_length(plain, "body"),
               within(1e-12));
    BOOST_TEST(summary.area == plain.area, within(1e-13));
  }
}

BOOST_AUTO_TEST_CASE(they_go_round_corners_and_from_a_side_onto_a_shape_and_are_stored) {
  const std::vector<Shape> step{{"step", Role::solid, Rectangle{{0.5, -1}, {2, 0.3}}}};
  const Mesh mesh =
      patched(step, {{"rug", {{0.25, 0}, {0.7, 0.3}}}, {"long", {{0, 0.2}, {0, 1}, {1, 1}}}});
  const ScratchDir folder;
  write_mesh(folder.path() / "mesh.h5", mesh);
  const MeshSummary summary = expect_sound(read_mesh(folder.path() / "mesh.h5"));
  BOOST_TEST(boundary_length(summary, "rug") == 0.75, within(1e-12));
  BOOST_TEST(boundary_length(summary, "long") == 1.8, within(1e-12));
  BOOST_TEST(boundary_length(summary, "top") == 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
