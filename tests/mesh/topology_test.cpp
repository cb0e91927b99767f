#include "expect.hpp"

#include <algorithm>
#include <future>

namespace kerf::test {
namespace {

Ring box_ring(Point lower, Point upper) {
  return {lower, {upper.x, lower.y}, upper, {lower.x, upper.y}};
}

std::uint64_t unit_fingerprint(const std::vector<Shape>& shapes,
                               std::array<bool, 2> periodic = {}) {
  return fingerprint(make_mesh(unit_grid(7, 5, periodic), shapes));
}

} // namespace

BOOST_AUTO_TEST_SUITE(topology)

BOOST_AUTO_TEST_CASE(a_grid_without_shapes_is_all_runs) {
  const Mesh mesh = make_mesh({{0, 0}, {3, 1}, {3, 2}}, {});
  const MeshSummary summary = expect_sound(mesh);
  BOOST_TEST(mesh.pieces().empty());
  BOOST_TEST(summary.time_step_ratio == 1);
  BOOST_TEST(boundary_length(summary, "left") == 1);
  BOOST_TEST(boundary_length(summary, "top") == 3);
  const std::vector<Face> faces = mesh.faces(CellId(0));
  BOOST_TEST(mesh.name(faces[0].boundary.value()) == "bottom");
  BOOST_TEST((faces[1].outer == CellId(1) && faces[2].outer == CellId(3)));
  BOOST_TEST(mesh.name(faces[3].boundary.value()) == "left");
  BOOST_TEST((mesh.centroid(CellId(5)) == Point{2.5, 0.75}));
  BOOST_TEST((mesh.locate({3, 1}) == CellId(5) && !mesh.locate({3.001, 1})));
  BOOST_CHECK_THROW(std::ignore = mesh.area(CellId(6)), std::out_of_range);
}

BOOST_AUTO_TEST_CASE(cells_in_the_billions_are_implicit) {
  const Mesh mesh =
      make_mesh(unit_grid(100'000, 50'000), {solid(Rectangle{{0.5, 0.5}, {0.501, 0.501}})});
  const MeshSummary summary = summarize(mesh);
  BOOST_TEST(summary.cells == 5'000'000'000U - 5000);
  BOOST_TEST(summary.area == 0.999999, within(1e-15));
  BOOST_TEST(mesh.pieces().size() == 300U);
  BOOST_TEST(mesh.locate({1, 1}).value().value() == summary.cells - 1);
  BOOST_TEST(check_mesh(mesh).empty());
}

BOOST_AUTO_TEST_CASE(a_shape_may_have_no_effect) {
  for (const Shape& shape :
       {solid(Rectangle{{2, 2}, {3, 3}}), solid(Rectangle{{1, 0.3}, {2, 0.4}}),
        solid(HalfPlane{{5, 0}, 90}), fluid(HalfPlane{{5, 0}, -90}),
        fluid(Rectangle{{-1e300, -1e300}, {1e300, 1e300}}), fluid(Rectangle{{0, 0}, {1, 1}})}) {
    const Mesh mesh = make_mesh(unit_grid(4, 4), {shape});
    BOOST_TEST(expect_sound(mesh).cells == 16U);
    BOOST_TEST(mesh.pieces().empty());
  }
}

BOOST_AUTO_TEST_CASE(islands_and_pieces_share_one_grid_cell) {
  const Polygon hollow{box_ring({0.1, 0.1}, {0.4, 0.9}), {box_ring({0.2, 0.2}, {0.3, 0.8})}};
  const Mesh mesh =
      make_mesh(unit_grid(1, 1), {solid(hollow), solid(Rectangle{{0.22, 0.3}, {0.28, 0.4}}),
                                  solid(Rectangle{{0.6, -1}, {0.7, 2}})});
  BOOST_TEST(expect_sound(mesh).components.size() == 3U);
  BOOST_TEST(mesh.area(mesh.locate({0.05, 0.5}).value()) == 0.36);
  BOOST_TEST(mesh.area(mesh.locate({0.25, 0.5}).value()) == 0.054);
  BOOST_TEST((mesh.centroid(mesh.locate({0.9, 0.5}).value()) == Point{0.85, 0.5}));
  const Polygon inner = mesh.polygon(mesh.locate({0.25, 0.5}).value());
  BOOST_TEST(ring_area(inner.outer) == 0.06, within(1e-14));
  BOOST_TEST(ring_area(inner.holes.at(0)) == -0.006, within(1e-14));
}

BOOST_AUTO_TEST_CASE(a_hole_that_touches_a_side_splits_the_face_for_both_cells) {
  const Mesh mesh =
      make_mesh(unit_grid(2, 1), {solid(Polygon{{{0.5, 0.5}, {0.2, 0.6}, {0.2, 0.4}}})});
  BOOST_TEST(expect_sound(mesh).cells == 2U);
  BOOST_TEST(mesh.faces(CellId(0)).size() == 8U);
  BOOST_TEST(mesh.faces(CellId(1)).size() == 5U);
}

BOOST_AUTO_TEST_CASE(holes_and_rings_may_touch_at_points) {
  const Polygon touching{
      box_ring({0, 0}, {1, 1}),
      {{{0.5, 0.5}, {0.2, 0.6}, {0.2, 0.4}}, {{0.5, 0.5}, {0.8, 0.6}, {0.8, 0.4}}}};
  BOOST_TEST(sound_summary(unit_grid(3, 3), {fluid(touching)}).area == 0.94, within(1e-15));
  const Ring pinched{{0.1, 0.1}, {0.9, 0.1}, {0.5, 0.5}, {0.9, 0.9}, {0.1, 0.9}, {0.5, 0.5}};
  BOOST_TEST(sound_summary(unit_grid(3, 3), {fluid(Polygon{pinched})}).components.size() == 2U);
}

BOOST_AUTO_TEST_CASE(how_a_region_is_written_does_not_matter) {
  const auto expected = unit_fingerprint({solid(Rectangle{{0.1, 0.1}, {0.9, 0.5}})});
  const Ring clockwise{{0.1, 0.1}, {0.1, 0.5}, {0.1, 0.5}, {0.33, 0.5},
                       {0.9, 0.5}, {0.9, 0.1}, {0.1, 0.1}};
  const Ring spiked{{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.5}, {0.77, 0.93}, {0.9, 0.5}, {0.1, 0.5}};
  const Polygon left{box_ring({0.1, 0.1}, {0.45, 0.5})};
  BOOST_TEST(unit_fingerprint({solid(Polygon{clockwise})}) == expected);
  BOOST_TEST(unit_fingerprint({solid(Polygon{spiked})}) == expected);
  BOOST_TEST(unit_fingerprint(
                 {solid(left), solid(Rectangle{{0.3, 0.1}, {0.9, 0.5}}), solid(left)}) == expected);
  BOOST_TEST(unit_fingerprint({solid(Region{{left, {box_ring({0.45, 0.1}, {0.9, 0.5})}}})}) ==
             expected);
}

BOOST_AUTO_TEST_CASE(placement_is_exact) {
  BOOST_TEST(unit_fingerprint(
                 {{"body", Role::solid, Rectangle{{0, 0}, {3, 7}}, {0.1, -270, {0.8, 0.1}}}}) ==
             unit_fingerprint({solid(Rectangle{{0.1, 0.1}, {0.8, 0.4}})}));
  BOOST_TEST(
      unit_fingerprint({{"body", Role::solid, HalfPlane{{0, 0}, 10.1}, {3, 34.9, {0.3, 0.2}}}}) ==
      unit_fingerprint({solid(HalfPlane{{0.4, 0.3}, 405})}));
}

BOOST_AUTO_TEST_CASE(solids_win_over_fluids_and_name_the_wall) {
  const MeshSummary summary =
      sound_summary(unit_grid(3, 3), {fluid(Rectangle{{0.1, 0.1}, {0.5, 0.9}}, "pool"),
                                      solid(Rectangle{{0.4, 0}, {0.6, 1}}, "dam"),
                                      fluid(Rectangle{{0.6, 0.1}, {1, 0.2}}, "outlet")});
  BOOST_TEST(summary.area == 0.28, within(1e-15));
  BOOST_TEST(boundary_length(summary, "pool") == 1.4, within(1e-15));
  BOOST_TEST(boundary_length(summary, "dam") == 0.9, within(1e-15));
  BOOST_TEST(boundary_length(summary, "outlet") == 0.8, within(1e-15));
  BOOST_TEST(boundary_length(summary, "right") == 0.1);
}

BOOST_AUTO_TEST_CASE(an_interface_cuts_along_the_outline_of_its_union) {
  const Region halves{{{box_ring({0.2, 0.2}, {0.5, 0.8})}, {box_ring({0.5, 0.2}, {0.8, 0.8})}}};
  const Mesh mesh = make_mesh(unit_grid(1, 1), {{"cut", Role::interface, halves}});
  const MeshSummary summary = expect_sound(mesh);
  BOOST_TEST(summary.cells == 2U);
  BOOST_TEST(summary.faces == 8U);
  BOOST_TEST(summary.components.size() == 1U);
}

BOOST_AUTO_TEST_CASE(two_cuts_may_be_a_hair_apart) {
  const MeshSummary summary =
      sound_summary(unit_grid(4, 4), {{"a", Role::interface, HalfPlane{{0.3, 0}, 90}},
                                      {"b", Role::interface, HalfPlane{{0.300000001, 0}, 90}}});
  BOOST_TEST(summary.cells == 24U);
  BOOST_TEST(summary.min_fraction == 4e-9);
  BOOST_TEST(summary.time_step_ratio == 4e-9 * 2 / (1 + 4e-9), within(1e-15));
}

BOOST_AUTO_TEST_CASE(coordinates_in_the_millions_lose_nothing) {
  const Mesh mesh = make_mesh(
      {{5000000.1, 7000000.2}, {5000001.1, 7000001.2}, {10, 10}},
      {fluid(Polygon{{{5000000.2, 7000000.3}, {5000000.9, 7000000.3}, {5000000.2, 7000001}}})});
  const MeshSummary summary = expect_sound(mesh);
  BOOST_TEST((mesh.spacing() == Vector{0.1, 0.1}));
  BOOST_TEST(summary.area == 0.245, within(1e-15));
  BOOST_TEST(summary.min_fraction == 0.5);
  BOOST_TEST(summary.cells == 28U);
}

BOOST_AUTO_TEST_CASE(threads_get_the_same_triangles) {
  const Mesh mesh = make_mesh(unit_grid(9, 9), {solid(Circle{{0.5, 0.5}, 0.3})});
  const auto all_triangles = [&] {
    std::vector<std::vector<Triangle>> all;
    for (const CellId cell : mesh.pieces()) {
      all.push_back(mesh.triangles(cell));
    }
    return all;
  };
  auto other = std::async(std::launch::async, all_triangles);
  const auto own = all_triangles();
  BOOST_TEST((own == other.get()));
  BOOST_TEST(expect_sound(mesh).area == 1 - 0.09 * std::numbers::pi, within(1e-3));
}

BOOST_AUTO_TEST_SUITE(periodic_boxes)

BOOST_AUTO_TEST_CASE(one_cell_is_its_own_neighbour) {
  for (const auto& shapes : {std::vector<Shape>{}, {solid(Polygon{diamond(0.2)})}}) {
    const Mesh mesh = make_mesh(unit_grid(1, 1, {true, true}), shapes);
    expect_sound(mesh);
    BOOST_TEST(std::ranges::count(mesh.faces(CellId(0)), CellId(0), &Face::outer) == 4);
  }
}

BOOST_AUTO_TEST_CASE(a_shape_is_the_same_whole_periods_away) {
  for (const Role role : {Role::solid, Role::fluid, Role::interface}) {
    const Shape near{"body", role, Polygon{diamond(0.3)}};
    const Shape far{"body", role, Polygon{diamond(0.3)}, {.translate = {1e15, -3}}};
    BOOST_TEST(unit_fingerprint({near}, {true, true}) == unit_fingerprint({far}, {true, true}));
  }
  const MeshSummary summary =
      sound_summary(unit_grid(7, 5, {true, true}), {fluid(Polygon{diamond(0.3)})});
  BOOST_TEST(summary.area == 0.18, within(1e-15));
  BOOST_TEST(summary.components.size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_floor_of_any_length_has_no_wall_on_the_seam) {
  for (const Shape& floor : {solid(Rectangle{{-1e9, -1}, {1e9, 0.3}}),
                             solid(Rectangle{{0, 0}, {1, 0.3}}), solid(HalfPlane{{0, 0.3}, 0})}) {
    BOOST_TEST(sound_summary(unit_grid(4, 4, {true, false}), {floor}).wall_length == 1);
  }
}

BOOST_AUTO_TEST_CASE(a_wall_that_lies_on_the_seam_keeps_its_name) {
  const auto summary =
      sound_summary(unit_grid(4, 4, {true, true}), {solid(Rectangle{{0, 0.3}, {0.2, 0.6}})});
  BOOST_TEST(boundary_length(summary, "body") == 1, within(1e-15));
}

BOOST_AUTO_TEST_CASE(a_half_plane_makes_a_wall_where_the_sides_differ) {
  for (const Role role : {Role::solid, Role::fluid}) {
    const auto summary =
        sound_summary(unit_grid(8, 8, {true, false}), {{"ramp", role, HalfPlane{{0, 0.3}, 45}}});
    BOOST_TEST(boundary_length(summary, "ramp") == 0.7 * std::sqrt(2) + 0.7, within(1e-15));
  }
}

BOOST_AUTO_TEST_CASE(a_periodic_level_set_has_no_wall_on_the_seam) {
  const LevelSet waves{
      [](Point p) { return p.y - 0.33 - 0.1 * std::sin(2 * std::numbers::pi * p.x + 1); }};
  const Mesh mesh =
      make_mesh(unit_grid(8, 8, {true, false}), {{"waves", Role::solid, waves, {}, 1e-5}});
  BOOST_TEST(expect_sound(mesh).area == 0.67, within(2e-5));
  for (const CellId cell : mesh.pieces()) {
    for (const Face& face : mesh.faces(cell)) {
      BOOST_TEST((face.outer || face.normal().y != 0));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
