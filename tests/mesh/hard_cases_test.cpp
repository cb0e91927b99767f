#include "expect.hpp"

#include <algorithm>

namespace kerf::test {
namespace {

Mesh hard_mesh(std::string_view name) {
  const std::vector<HardCase> cases = hard_cases();
  const auto found = std::ranges::find(cases, name, &HardCase::name);
  BOOST_REQUIRE(found != cases.end());
  return make_mesh(found->grid, found->shapes);
}

MeshSummary expect_hard_case(std::string_view name, double area, std::size_t cells, double wall) {
  MeshSummary summary = expect_sound(hard_mesh(name));
  BOOST_TEST(summary.area == area, within(1e-15));
  BOOST_TEST(summary.cells == cells);
  BOOST_TEST(summary.wall_length == wall, within(1e-15));
  return summary;
}

std::vector<Face> wall_faces(const Mesh& mesh) {
  std::vector<Face> walls;
  for (const CellId cell : mesh.pieces()) {
    std::ranges::copy_if(mesh.faces(cell), std::back_inserter(walls), [](const Face& face) {
      return face.boundary && face.boundary->value() >= 4;
    });
  }
  return walls;
}

} // namespace

BOOST_AUTO_TEST_SUITE(hard_geometry)

BOOST_AUTO_TEST_CASE(pieces_that_meet_at_a_point_are_separate) {
  const MeshSummary summary = expect_hard_case("pieces meet at a point", 2, 32, 4);
  BOOST_TEST(summary.components.size() == 2U);
  BOOST_TEST(summary.split_grid_cells == 1U);
}

BOOST_AUTO_TEST_CASE(no_face_crosses_a_plate_thinner_than_a_cell) {
  expect_hard_case("thin plate", 0.9765625, 70, 1.53125);
  const Mesh mesh = hard_mesh("thin plate");
  for (const CellId cell : mesh.cells()) {
    for (const Face& face : mesh.faces(cell)) {
      if (face.outer && face.midpoint().x < 0.75) {
        BOOST_TEST((mesh.centroid(cell).y < 0.5625) == (mesh.centroid(*face.outer).y < 0.5625));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(decimal_walls_on_grid_lines_leave_no_slivers) {
  for (const std::size_t n : {10U, 15U, 20U, 25U}) {
    const auto summary =
        expect_hard_case("decimal walls " + std::to_string(n), 0.96, n * n * 24 / 25, 0.8);
    BOOST_TEST(summary.min_fraction == 1);
  }
}

BOOST_AUTO_TEST_CASE(a_wall_on_a_grid_line_counts_once) {
  expect_hard_case("wall on a grid line", 0.5, 8, 1);
  BOOST_TEST(wall_faces(hard_mesh("wall on a grid line")).size() == 4U);
}

BOOST_AUTO_TEST_CASE(cells_need_not_be_square) {
  BOOST_TEST(expect_hard_case("oblong cells", 0.5, 12, std::sqrt(2)).min_fraction == 0.125);
}

BOOST_AUTO_TEST_CASE(a_vanishing_corner_has_every_digit) {
  const auto summary =
      expect_hard_case("vanishing corner", 0.5 + 1e-12, 13, std::sqrt(2) * (1 - 1e-12));
  const Mesh mesh = hard_mesh("vanishing corner");
  for (const CellId cell : summary.smallest_cells | std::views::take(3)) {
    BOOST_TEST(mesh.fraction(cell) == 8e-24);
    BOOST_TEST(mesh.area(cell) == 5e-25);
    BOOST_TEST((mesh.faces(cell)[1].scaled_normal == Vector{1e-12, 1e-12}));
    const auto [a, b, c] = mesh.triangles(cell).at(0);
    BOOST_TEST(cross(b - a, c - a) == 1e-24, within(1e-15));
  }
  BOOST_TEST(summary.histogram.front().cells == 3U);
}

BOOST_AUTO_TEST_CASE(a_tilted_pipe_meets_the_box) {
  const MeshSummary summary = expect_hard_case("tilted pipe", 0.3, 96, 2 * std::hypot(1, 0.3));
  BOOST_TEST(summary.min_fraction == 1.0 / 60);
  for (const Face& face : wall_faces(hard_mesh("tilted pipe"))) {
    BOOST_TEST(std::abs(dot(face.normal(), {1, 0.3})) < 2e-16);
  }
}

BOOST_AUTO_TEST_CASE(a_hollow_body_fits_inside_one_cell) {
  const auto summary = expect_hard_case("hollow body in one cell", 15.935, 26, 2.6 * std::sqrt(2));
  BOOST_REQUIRE(summary.components.size() == 2U);
  const Mesh mesh = hard_mesh("hollow body in one cell");
  BOOST_TEST(mesh.polygon(mesh.locate({0.3, 0.3}).value()).holes.size() == 1U);
  BOOST_TEST((mesh.locate({0, 0}) == summary.components[1].first));
  BOOST_TEST(summary.components[1].cells == 1U);
  BOOST_TEST(summary.components[1].area == 0.18);
  BOOST_TEST(!mesh.locate({0.32, 0}));
}

BOOST_AUTO_TEST_CASE(an_airfoil_keeps_its_area) {
  BOOST_TEST(expect_sound(hard_mesh("generated airfoil")).area == 2 - ring_area(blunt_airfoil()),
             within(1e-15));
}

BOOST_AUTO_TEST_CASE(each_body_names_its_faces) {
  const MeshSummary summary = expect_sound(hard_mesh("a name per body"));
  BOOST_TEST(summary.area == 0.86, within(1e-15));
  BOOST_TEST(boundary_length(summary, "A") == 1.2, within(1e-15));
  BOOST_TEST(boundary_length(summary, "B") == 1.0, within(1e-15));
}

BOOST_AUTO_TEST_CASE(a_body_wraps_across_a_seam) {
  BOOST_TEST(expect_hard_case("body across a seam", 0.91, 63, 1.2).boundaries.size() == 1U);
  for (const Face& face : wall_faces(hard_mesh("body across a seam"))) {
    BOOST_TEST((face.midpoint().x > 0 && face.midpoint().x < 1));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
