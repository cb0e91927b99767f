#include "reading.hpp"

#include <kerf/geometry/polygonize.hpp>

#include <numbers>
#include <random>

namespace kerf::test {
namespace {

using LevelFunction = std::function<double(Point)>;

/// Periodic, so that the rings stay in the box and their area is the shape's.
Region contour(const LevelFunction& value, int cells = 16, double tolerance = 1e-6) {
  const Grid grid{{0, 0}, {1, 1}, {cells, cells}, {true, true}};
  return polygonize({"s", Role::solid, LevelSet{value}, {}, tolerance}, grid, 0);
}

LevelFunction disc_distance(Point center, double radius) {
  return [=](Point p) { return norm(p - center) - radius; };
}

/// For a convex polygon with its corners in anticlockwise order.
LevelFunction behind_all_sides(const Ring& ring) {
  return [=](Point p) {
    double value = -1;
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Vector side = ring[(k + 1) % ring.size()] - ring[k];
      value = std::max(value, cross(p - ring[k], side) / norm(side));
    }
    return value;
  };
}

double distance_to_ring(const Ring& ring, Point point) {
  double least = 1;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Vector side = ring[(k + 1) % ring.size()] - ring[k];
    const double share = std::clamp(dot(point - ring[k], side) / dot(side, side), 0.0, 1.0);
    least = std::min(least, norm(point - (ring[k] + share * side)));
  }
  return least;
}

} // namespace

BOOST_AUTO_TEST_SUITE(level_sets)

BOOST_AUTO_TEST_CASE(any_function_with_the_right_signs_gives_the_circle) {
  const Point center{0.5, 0.5};
  const LevelFunction distance = disc_distance(center, 0.25);
  for (const LevelFunction& value :
       std::vector<LevelFunction>{distance, [&](Point p) { return std::pow(distance(p), 3); },
                                  [&](Point p) { return distance(p) < 0 ? -1 : 1; },
                                  [&](Point p) { return std::min(distance(p), 0.0); },
                                  [&](Point p) { return std::log(4 * norm(p - center)); }}) {
    const Region region = contour(value);
    BOOST_TEST_REQUIRE(region.polygons.size() == 1U);
    const Ring& ring = region.polygons[0].outer;
    BOOST_TEST(ring.size() < 2500U); // 1111 is the least
    for (std::size_t k = 0; k < ring.size(); ++k) {
      BOOST_TEST_REQUIRE(std::abs(distance(ring[k])) < 1e-14);
      BOOST_TEST_REQUIRE(-distance(ring[k] + 0.5 * (ring[(k + 1) % ring.size()] - ring[k])) <=
                         1e-6);
    }
  }
}

BOOST_AUTO_TEST_CASE(corners_are_kept) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> anywhere(0.05, 0.95);
  for (int trial = 0; trial < 30; ++trial) {
    Ring corners(3);
    std::ranges::generate(corners, [&] { return Point{anywhere(random), anywhere(random)}; });
    if (cross(corners[1] - corners[0], corners[2] - corners[0]) < 0) {
      std::swap(corners[0], corners[1]);
    }
    if (ring_area(corners) < 0.02) {
      continue;
    }
    const Region region = contour(behind_all_sides(corners));
    BOOST_TEST_REQUIRE(region.polygons.size() == 1U);
    BOOST_TEST(std::abs(region_area(region) - ring_area(corners)) < 1e-9);
    for (const Point corner : corners) {
      BOOST_TEST(distance_to_ring(region.polygons[0].outer, corner) < 1e-6);
    }
  }
}

BOOST_AUTO_TEST_CASE(walls_at_short_decimals_are_exact) {
  const Ring corners{{0.1, 0.25}, {0.7, 0.25}, {0.7, 0.5}, {0.1, 0.5}};
  const auto left = behind_all_sides({{0.1, 0.25}, {0.5, 0.25}, {0.5, 0.5}, {0.1, 0.5}});
  const auto right = behind_all_sides({{0.5, 0.25}, {0.7, 0.25}, {0.7, 0.5}, {0.5, 0.5}});
  const Region joined = contour([&](Point p) { return std::min(left(p), right(p)); });
  BOOST_TEST(std::ranges::is_permutation(joined.polygons.at(0).outer, corners));
  const Region half = contour([](Point p) { return p.x + p.y - 1; });
  BOOST_TEST(std::ranges::is_permutation(half.polygons.at(0).outer, Ring{{0, 0}, {1, 0}, {0, 1}}));
}

BOOST_AUTO_TEST_CASE(parts_far_thinner_than_a_cell_are_found) {
  const auto ring = disc_distance({0.5, 0.5}, 0.3);
  const Region shell = contour([&](Point p) { return std::abs(ring(p)) - 2e-4; }, 8, 1e-7);
  BOOST_TEST_REQUIRE(shell.polygons.size() == 1U);
  BOOST_TEST(shell.polygons[0].holes.size() == 1U);
  BOOST_TEST(region_area(shell) == 2 * std::numbers::pi * 0.3 * 4e-4,
             boost::test_tools::tolerance(1e-3));
  const Region speck = contour(disc_distance({0.3141, 0.2718}, 1e-4), 8, 1e-8);
  BOOST_TEST(region_area(speck) == std::numbers::pi * 1e-8, boost::test_tools::tolerance(1e-3));
  const auto spot = disc_distance({0.3141, 0.2718}, 0.2 / 600);
  BOOST_TEST(contour([&](Point p) { return spot(p) < 0 ? -1 : 1; }, 600).polygons.size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_fine_grid_is_not_sampled_all_over) {
  std::size_t calls = 0;
  contour([&](Point p) { return ++calls, norm(p - Point{0.5, 0.5}) - 0.3; }, 4096, 1e-8);
  BOOST_TEST(calls < 4096U * 4096U / 2);
}

BOOST_AUTO_TEST_CASE(a_periodic_shape_closes_on_the_box) {
  BOOST_TEST(contour([](Point) { return 1; }).polygons.empty());
  BOOST_TEST(region_area(contour([](Point p) { return -std::sqrt(p.x); })) == 1);
  BOOST_TEST(region_area(contour([](Point p) { return std::sin(2 * std::numbers::pi * p.x); })) ==
             0.5);
  const Region wavy =
      contour([](Point p) { return p.y - 0.4 - 0.1 * std::sin(2 * std::numbers::pi * p.x + 1); });
  const Ring& ring = wavy.polygons.at(0).outer;
  BOOST_TEST(std::abs(ring_area(ring) - 0.4) < 1e-6);
  for (const Point point : ring) {
    BOOST_TEST((point.x != 0 || std::ranges::count(ring, Point{1, point.y}) == 1));
  }
}

BOOST_AUTO_TEST_CASE(the_box_is_mapped_back_through_the_placement) {
  const Grid grid{{10, 20}, {11, 21}, {8, 8}};
  const Placement placement{0.1, 90, {10.5, 20.1}};
  const Region disc =
      polygonize({"s", Role::solid, LevelSet{disc_distance({4, 0}, 2)}, placement, 1e-7}, grid, 0);
  BOOST_TEST(region_area(disc) == 4 * std::numbers::pi, boost::test_tools::tolerance(1e-6));
  const Box all = bounds(
      polygonize({"s", Role::solid, LevelSet{[](Point) { return -1; }}, placement}, grid, 0));
  BOOST_TEST((all.lower.x < -1 && all.upper.x > 9 && all.lower.y < -5 && all.upper.y > 5));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_followed_is_refused) {
  check_mentions(refusal([] { contour([](Point p) { return std::sqrt(0.5 - p.x); }); }),
                 "not a number at (0.5");
  check_mentions(refusal([] { contour(disc_distance({0.5, 0.5}, 0.3), 16, 1e-18); }),
                 "larger tolerance");
  check_mentions(refusal([] { contour([](Point p) { return std::abs(p.y - 0.3) - 1e-7; }); }),
                 "too much detail");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
