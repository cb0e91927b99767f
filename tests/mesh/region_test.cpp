#include "expect.hpp"
#include "region_oracle.hpp"

#include <kerf/mesh/detail/mesh_data.hpp>

namespace kerf::test {
namespace {

Shape interface_of(Outline outline) { return {"part", Role::interface, std::move(outline)}; }

using ShapeLists = std::vector<std::vector<std::size_t>>;

ShapeLists shapes_by_region(const Mesh& mesh) {
  ShapeLists lists;
  for (const RegionId region : mesh.regions()) {
    lists.emplace_back(mesh.shapes_of(region).begin(), mesh.shapes_of(region).end());
  }
  return lists;
}

Mesh expect_regions(const Grid& grid, const std::vector<Shape>& shapes, const ShapeLists& expected,
                    Corners corners = Corners::as_cut) {
  Mesh mesh = make_mesh(grid, shapes, 1, corners);
  expect_regions_of(mesh, shapes);
  BOOST_TEST((shapes_by_region(mesh) == expected));
  return mesh;
}

} // namespace

BOOST_AUTO_TEST_SUITE(regions)

BOOST_AUTO_TEST_CASE(without_interfaces_there_is_one) {
  const Mesh mesh = expect_regions(unit_grid(5, 5), {solid(Circle{{0.5, 0.5}, 0.2})}, {{}});
  BOOST_TEST(mesh.knows_regions());
  BOOST_CHECK_THROW(std::ignore = mesh.region(CellId(mesh.cell_count())), std::out_of_range);
  BOOST_CHECK_THROW(std::ignore = mesh.shapes_of(RegionId(1)), std::out_of_range);
  BOOST_CHECK_THROW(std::ignore = mesh.cells_in(RegionId(1)), std::out_of_range);
}

BOOST_AUTO_TEST_CASE(an_interface_on_grid_lines_leaves_the_runs_whole) {
  const auto block = [](double right) {
    return expect_regions(unit_grid(10, 10), {interface_of(Rectangle{{0.1, 0.2}, {right, 0.7}})},
                          {{}, {0}});
  };
  const Mesh mesh = block(0.6);
  BOOST_TEST(mesh.pieces().empty());
  BOOST_TEST(mesh.runs(4).size() == 1U);
  BOOST_TEST(region_sizes(mesh)[1].cells == 25U);
  BOOST_TEST(fingerprint(mesh) == fingerprint(block(0.7)));
  BOOST_TEST(region_fingerprint(mesh) != region_fingerprint(block(0.7)));
}

BOOST_AUTO_TEST_CASE(shapes_may_cover_the_box_miss_it_or_lie_in_a_solid) {
  expect_regions(
      unit_grid(6, 6),
      {interface_of(Rectangle{{2, 2}, {3, 3}}), interface_of(Rectangle{{-1, -1}, {2, 2}}),
       interface_of(Rectangle{{0, 0}, {1, 1}}), interface_of(Rectangle{{1, 0}, {2, 1}}),
       interface_of(Rectangle{{0.3, 0.3}, {0.4, 0.4}}), solid(Rectangle{{0.2, 0.2}, {0.6, 0.6}})},
      {{1, 2}});
}

BOOST_AUTO_TEST_CASE(shapes_may_nest_coincide_and_share_edges_within_one_cell) {
  expect_regions(centred_grid(2, 5),
                 {interface_of(Polygon{diamond(0.35), {diamond(0.2)}}),
                  interface_of(Polygon{diamond(0.2)}), interface_of(Polygon{diamond(0.1)}),
                  interface_of(Polygon{diamond(0.1)})},
                 {{}, {0}, {1}, {1, 2, 3}});
}

BOOST_AUTO_TEST_CASE(a_sheet_far_thinner_than_a_cell_is_a_region) {
  const Mesh mesh = expect_regions(
      unit_grid(8, 8), {interface_of(Rectangle{{0.3, -1}, {0.30000000000001, 2}})}, {{}, {0}});
  BOOST_TEST(area_in_shape(mesh, 0) == 1e-14, within(1e-15));
}

BOOST_AUTO_TEST_CASE(polygons_wrap_round_a_seam_and_lines_do_not) {
  const Grid grid = unit_grid(8, 8, {true, true});
  const Mesh corner =
      expect_regions(grid, {interface_of(Rectangle{{0.8, 0.7}, {1.3, 1.25}})}, {{}, {0}});
  BOOST_TEST(area_in_shape(corner, 0) == 0.275, within(1e-15));
  const Mesh half = make_mesh(grid, {interface_of(HalfPlane{{0.25, 0}, 90})});
  for (const CellId cell : half.cells()) {
    BOOST_TEST(half.region(cell).value() == (half.centroid(cell).x > 0.25 ? 1U : 0U));
  }
}

BOOST_AUTO_TEST_CASE(curves_and_placed_shapes_have_their_areas) {
  std::vector shapes{interface_of(Circle{{-0.3, 0}, 0.5}),
                     interface_of(LevelSet{[](Point p) { return norm(p - Point{0.3, 0}) - 0.4; }}),
                     interface_of(Region{{{diamond(0.5)}, {diamond(0.25)}}})};
  shapes[2].placement = {.scale = 0.5, .rotate = 17, .translate = {0, 0.3}};
  const Mesh mesh = make_mesh(centred_grid(1, 30), shapes, 2);
  BOOST_TEST(mesh.region_count() == 8U);
  BOOST_TEST(area_in_shape(mesh, 0) == std::numbers::pi * 0.25, within(1e-3));
  BOOST_TEST(area_in_shape(mesh, 1) == std::numbers::pi * 0.16, within(1e-3));
  BOOST_TEST(area_in_shape(mesh, 2) == 0.125, within(1e-14));
}

BOOST_AUTO_TEST_CASE(split_corners_make_no_regions) {
  const std::vector shapes{solid(Rectangle{{0.33, 0.33}, {0.62, 0.62}}),
                           interface_of(Polygon{{{0.1, 0.1}, {0.9, 0.15}, {0.3, 0.5}}})};
  const Mesh split = expect_regions(unit_grid(7, 7), shapes, {{}, {1}}, Corners::split);
  BOOST_TEST(split.cell_count() > make_mesh(unit_grid(7, 7), shapes).cell_count());
}

BOOST_AUTO_TEST_CASE(a_fluid_is_told_apart_by_a_copy_that_is_an_interface) {
  const Rectangle room{{0.1, 0.1}, {0.55, 0.9}};
  std::vector shapes{fluid(room, "part"), fluid(Rectangle{{0.45, 0.3}, {0.9, 0.6}})};
  expect_regions(unit_grid(8, 8), shapes, {{}});
  shapes.push_back(interface_of(room));
  BOOST_TEST(area_in_shape(expect_regions(unit_grid(8, 8), shapes, {{}, {2}}), 2) == 0.36,
             within(1e-15));
  // Where the fluid meets no other, the copy changes no cell.
  BOOST_TEST(fingerprint(make_mesh(unit_grid(8, 8), {shapes[0], shapes[2]})) ==
             fingerprint(make_mesh(unit_grid(8, 8), {shapes[0]})));
}

BOOST_AUTO_TEST_CASE(storage_follows_the_boundary) {
  const Mesh mesh =
      make_mesh(unit_grid(100'000, 100'000), {interface_of(Rectangle{{0.5, 0.5}, {0.501, 0.501}})});
  BOOST_TEST(mesh.data().regions.ranges.size() == 201U);
  BOOST_TEST(region_sizes(mesh)[1].cells == 10'000U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
