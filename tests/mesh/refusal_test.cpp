#include "expect.hpp"

#include <kerf/geometry/limits.hpp>

#include <limits>

namespace kerf::test {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double endless = std::numeric_limits<double>::infinity();

/// The shape comes second, after a sound one.
void expect_shape_refused(const Shape& shape, std::string_view words,
                          const Grid& grid = unit_grid(4, 4)) {
  try {
    make_mesh(grid, {solid(Rectangle{{0.4, 0.4}, {0.45, 0.7}}, "sound"), shape});
    BOOST_ERROR("no refusal that says " << words);
  } catch (const ShapeError& error) {
    BOOST_TEST(error.position() == 1U);
    expect_words(error.what(), '"' + shape.name + '"');
    expect_words(error.what(), words);
  }
}

void expect_grid_refused(const Grid& grid, std::string_view words,
                         const std::vector<Shape>& shapes = {}) {
  expect_words(error_from([&] { make_mesh(grid, shapes); }), words);
}

} // namespace

BOOST_AUTO_TEST_SUITE(refusals)

BOOST_AUTO_TEST_CASE(a_ring_that_crosses_itself_is_refused_with_the_place) {
  const Polygon bow_tie{{{0.1, 0.1}, {0.7, 0.5}, {0.7, 0.1}, {0.1, 0.5}}};
  expect_shape_refused(solid(bow_tie), "crosses itself at (0.4, 0.3)");
  expect_shape_refused({"far", Role::interface, bow_tie, {.translate = {10, 0}}},
                       "crosses itself at (10.4, 0.3)");
  expect_shape_refused({"wrapped", Role::fluid, bow_tie, {.translate = {2.5, 0}}},
                       "crosses itself at (2.9, 0.3)", unit_grid(4, 4, {true, true}));
  expect_shape_refused(solid(Polygon{{{0, 0}, {0.5, 0.5}, {1, 1}, {1, 0}, {0.5, 0.5}, {0, 1}}}),
                       "crosses itself at (0.5, 0.5)");
  expect_shape_refused(
      solid(Polygon{{{0, 0}, {5, 0}, {5, 3}, {2, 3}, {2, 1}, {4, 1}, {4, 4}, {0, 4}}}),
      "crosses itself at (4, 3)");
  expect_shape_refused(solid(Polygon{{{0, 0}, {1, 0}, {0, 1}, {0, 0}, {1, 0}, {0, 1}}}),
                       "crosses itself");
}

BOOST_AUTO_TEST_CASE(holes_must_lie_in_their_ring_and_apart) {
  expect_shape_refused(solid(Polygon{diamond(0.2), {{{2, 2}, {3, 2}, {2, 3}}}}),
                       "hole reaches outside its outer ring near (");
  expect_shape_refused(solid(Polygon{diamond(0.2), {{{0, 0}, {0.5, 0}, {0, 0.1}}}}),
                       "hole reaches outside");
  expect_shape_refused(solid(Polygon{diamond(0.2), {diamond(0.3)}}), "hole reaches outside");
  expect_shape_refused(solid(Polygon{diamond(0.9), {diamond(0.5), diamond(0.3)}}),
                       "holes overlap near (");
}

BOOST_AUTO_TEST_CASE(a_shape_needs_an_area) {
  for (const Outline& outline : std::vector<Outline>{Polygon{}, Region{}, Polygon{{{0, 0}, {1, 1}}},
                                                     Polygon{{{0.1, 0.2}, {0.2, 0.5}, {0.3, 0.8}}},
                                                     Polygon{diamond(0.3), {diamond(0.3)}}}) {
    expect_shape_refused(solid(outline), "no area");
    expect_shape_refused(solid(outline), "no area", unit_grid(2, 2, {true, true}));
  }
}

BOOST_AUTO_TEST_CASE(numbers_must_be_finite_and_scales_positive) {
  const Polygon body{diamond(0.3)};
  for (const double bad : {not_a_number, endless}) {
    expect_shape_refused(solid(Polygon{{{0, 0}, {1, bad}, {0, 1}}}), "point 2 of a ring is (1, ");
    expect_shape_refused(solid(Polygon{diamond(1), {{{0, 0}, {bad, 0}, {0, 0.1}}}}), "not finite");
    expect_shape_refused(solid(HalfPlane{{0, 0}, bad}), "must be finite");
    expect_shape_refused({"body", Role::solid, body, {.rotate = bad}}, "rotation");
    expect_shape_refused({"body", Role::solid, body, {.translate = {bad, 0}}}, "translation");
  }
  for (const double scale : {0.0, -1.0, not_a_number, endless}) {
    expect_shape_refused({"body", Role::solid, body, {.scale = scale}}, "scale must be positive");
  }
}

BOOST_AUTO_TEST_CASE(the_sides_of_the_box_keep_their_names) {
  expect_shape_refused(solid(Polygon{diamond(0.3)}, "top"), "sides of the box");
}

BOOST_AUTO_TEST_CASE(bad_grids_are_refused) {
  expect_grid_refused(unit_grid(0, 4), "cells in x, not 0");
  expect_grid_refused(unit_grid(4, max_cells_per_direction + 1), "cells in y, not 4000001");
  expect_grid_refused(unit_grid(max_cells_per_direction, max_cells_per_direction),
                      "the limit is 1000000000000");
  expect_grid_refused({{0, 1}, {1, 1}}, "y goes from 1 to 1");
  expect_grid_refused({{not_a_number, 0}, {1, 1}}, "finite");
  expect_grid_refused({{0, 0}, {1e-200, 1e-200}}, "range of doubles");
  expect_grid_refused({{-1e308, 0}, {1e308, 1}}, "range of doubles");
  expect_grid_refused({{1e15, 0}, {1e15 + 1, 1}, {100, 1}}, "cannot tell its lines apart");
}

BOOST_AUTO_TEST_CASE(an_empty_domain_is_refused) {
  expect_grid_refused(unit_grid(4, 4), "empty", {solid(Rectangle{{0, 0}, {1, 1}})});
  expect_grid_refused(unit_grid(4, 4), "empty", {fluid(Rectangle{{1, 0}, {2, 1}})});
  expect_grid_refused(unit_grid(4, 4), "empty", {fluid(HalfPlane{{0, -5}, 0})});
}

BOOST_AUTO_TEST_CASE(an_area_that_underflows_is_refused) {
  expect_grid_refused(unit_grid(4, 4), "the cell at (1e-200, 1e-200) has an area too small",
                      {solid(HalfPlane{{3e-200, 0}, 135})});
  BOOST_TEST(sound_summary(unit_grid(1, 1), {fluid(HalfPlane{{1e-150, 0}, -45})}).area == 5e-301);
}

BOOST_AUTO_TEST_CASE(work_beyond_the_limits_is_refused_before_it_starts) {
  Ring comb{{1, -1}, {0, -1}};
  for (int k = 0; k < 200'000; ++k) {
    comb.push_back({k / 2e5, k % 2 == 0 ? 0.0 : 1.0});
  }
  expect_shape_refused(solid(Polygon{comb}), "GB of memory", unit_grid(100'000, 4'000'000));
  expect_shape_refused(solid(Polygon{diamond(100)}), "more than 1024 times",
                       unit_grid(4, 4, {true, true}));
  expect_shape_refused({"copies", Role::solid, Polygon{comb}, {.scale = 30}},
                       "the limit is 50000000", unit_grid(1, 1, {true, true}));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
