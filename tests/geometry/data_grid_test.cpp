#include <kerf/geometry/data_grid.hpp>

#include "reading.hpp"

#include <limits>
#include <random>

namespace kerf::test {
namespace {

constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// Interpolation reproduces it.
double saddle(Point p) { return 3 + 2 * p.x - p.y + 0.5 * p.x * p.y; }

DataGrid two_by_three(FirstRow first_row, ValuesAt values_at = ValuesAt::centers) {
  return {"map", {2, 3, {1, 2, 3, 4, 5, 6}}, {{0, 0}, {6, 6}}, first_row, values_at};
}

} // namespace

BOOST_AUTO_TEST_SUITE(data_grids)

BOOST_AUTO_TEST_CASE(a_bilinear_function_is_reproduced_and_held_across_the_outer_half_pixel) {
  const std::vector<double> x{-1, -0.9, 0.5, 0.6, 3};
  const std::vector<double> y{4, 3, 2, 1};
  std::vector<double> values;
  for (const double at_y : y) {
    for (const double at_x : x) {
      values.push_back(saddle({at_x, at_y}));
    }
  }
  const DataGrid grid("map", x, y, values);
  BOOST_TEST(
      (grid.coverage().lower == Point{-1.05, 0.5} && grid.coverage().upper == Point{4.2, 4.5}));
  std::mt19937 engine(1); // NOLINT(*-msc*): the same points each time
  const auto share = [&] { return std::ldexp(static_cast<double>(engine()), -32); };
  for (int k = 0; k < 1000; ++k) {
    const Point p{-1.05 + 5.25 * share(), 0.5 + 4 * share()};
    const Point nearest{std::clamp(p.x, -1.0, 3.0), std::clamp(p.y, 1.0, 4.0)};
    BOOST_TEST(std::abs(grid(p) - saddle(nearest)) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_matrix_is_placed_as_asked) {
  BOOST_TEST(two_by_three(FirstRow::top)({1, 4.5}) == 1);
  BOOST_TEST(two_by_three(FirstRow::top)({2, 1.5}) == 4.5);
  BOOST_TEST(two_by_three(FirstRow::bottom)({5, 1.5}) == 3);
  BOOST_TEST(two_by_three(FirstRow::left)({1.5, 5}) == 3);
  BOOST_TEST(two_by_three(FirstRow::left)({4.5, 1}) == 4);
  BOOST_TEST(two_by_three(FirstRow::top, ValuesAt::corners)({1.5, 6}) == 1.5);
  const DataGrid profile("map", {2, 1, {10, 20}}, {{0, 0}, {1, 4}}, FirstRow::top,
                         ValuesAt::corners);
  BOOST_TEST(profile({0.9, 1}) == 17.5);
}

BOOST_AUTO_TEST_CASE(a_point_outside_is_refused_with_its_place) {
  const DataGrid grid = two_by_three(FirstRow::top);
  BOOST_TEST(grid({6 + 1e-9, -1e-9}) == 6);
  check_mentions(refusal([&] { grid({6.01, 2}); }),
                 "map: (6.01, 2) is outside the data, which covers [0, 6] x [0, 6]");
  check_mentions(refusal([&] { grid({1, gap}); }), "outside");
  grid.require_covers({{0, 0}, {6, 6}});
  check_mentions(refusal([&] { grid.require_covers({{0, -1}, {6, 6}}); }),
                 "needed in [0, 6] x [-1, 6]");
}

BOOST_AUTO_TEST_CASE(beside_a_gap_only_the_values_that_there_are_count) {
  const DataGrid grid("map", {2, 2, {1, 2, 4, gap}}, {{0, 0}, {2, 2}}, FirstRow::bottom);
  BOOST_TEST(grid({0.9, 1.5}) == 4);
  BOOST_TEST(grid({1 + 1e-12, 1.9}) == 4);
  BOOST_TEST(grid({1, 0.5}) == 1.5);
  BOOST_TEST(grid({0.75, 0.75}) == (9 * 1 + 3 * 2 + 3 * 4) / 15.0,
             boost::test_tools::tolerance(1e-15));
  check_mentions(refusal([&] { grid({1.01, 1.25}); }), "map: there is no data at (1.01, 1.25)");
  grid.require_data([](Point p) { return p.x < 1; });
  check_mentions(refusal([&] { grid.require_data([](Point p) { return p.x > 1; }); }),
                 "no data at (1.5, 1.5)");
}

BOOST_AUTO_TEST_CASE(the_digest_follows_values_and_places_only) {
  const auto digest = [](const char* name, double last, double right) {
    return DataGrid(name, {1, 2, {1, last}}, {{0, 0}, {right, 1}}).digest();
  };
  BOOST_TEST(digest("a", gap, 1) == digest("b", -gap, 1));
  BOOST_TEST(digest("a", 2, 1) != digest("a", std::nextafter(2, 3), 1));
  BOOST_TEST(digest("a", 2, 1) != digest("a", 2, 1.5));
  BOOST_TEST(digest("a", 2, 1) == 0xda790b5a5681582dULL); // checkpoints keep it
}

BOOST_AUTO_TEST_CASE(arrays_that_make_no_grid_are_refused) {
  const Box box{{0, 0}, {1, 1}};
  const auto of_matrix = [](ValueMatrix matrix, Box extent) {
    return refusal([&] { const DataGrid grid("map", std::move(matrix), extent); });
  };
  const auto of_axis = [](std::vector<double> x) {
    return refusal([&] { const DataGrid grid("map", x, {0, 1}, std::vector(2 * x.size(), 1.0)); });
  };
  check_mentions(of_matrix({2, 2, {1, 2, 3}}, box), "map: 3 values do not fill 2 rows of 2");
  check_mentions(of_matrix({}, box), "no values");
  check_mentions(of_matrix({1, 1, {gap}}, box), "no pixel has data");
  check_mentions(of_matrix({1, 2, {1, -HUGE_VAL}}, box), "at (0.75, 0.5) is -inf");
  check_mentions(of_matrix({1, 1, {1}}, {{0, 1}, {1, 0}}), "in y it goes from 1 to 0");
  check_mentions(of_axis({1}), "at least two");
  check_mentions(of_axis({1, 3, 2}), "out of order");
  check_mentions(of_axis({1, gap, 2}), "nan cannot be a value of x");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
