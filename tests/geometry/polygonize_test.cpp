#include "reading.hpp"

#include <kerf/geometry/polygonize.hpp>

namespace kerf::test {
namespace {

const Grid hundred_square{{0, 0}, {1, 1}, {100, 100}};

Ring outer_ring(const Shape& shape) {
  return polygonize(shape, hundred_square, 0).polygons.at(0).outer;
}

} // namespace

BOOST_AUTO_TEST_SUITE(polygons)

BOOST_AUTO_TEST_CASE(default_tolerance_follows_grid_and_degree,
                     *boost::unit_test::tolerance(1e-12)) {
  BOOST_TEST(default_tolerance(hundred_square, 0, 1) == 5e-6);
  BOOST_TEST(default_tolerance(hundred_square, 1, 1) == 5e-8);
  BOOST_TEST(default_tolerance(hundred_square, 3, 1) == 1e-10);
  BOOST_TEST(default_tolerance(hundred_square, 0, 0.001) == 0.001 * 0.05 / 64);
  BOOST_TEST(default_tolerance(hundred_square, 0, 1e9) == 1e-4);
}

BOOST_AUTO_TEST_CASE(a_circle_keeps_to_its_tolerance_after_scaling) {
  const Circle circle{{0.1, 0.7}, 0.2};
  const Ring ring = outer_ring({"c", Role::solid, circle, {.scale = 10}, 1e-4});
  BOOST_TEST(ring.size() % 4 == 0U);
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Point middle = ring[k] + 0.5 * (ring[(k + 1) % ring.size()] - ring[k]);
    const double sagitta = 10 * (circle.radius - norm(middle - circle.center));
    BOOST_TEST(std::abs(norm(ring[k] - circle.center) - circle.radius) < 4e-16);
    BOOST_TEST((sagitta <= 1e-4 && sagitta > 0.9e-4));
  }
  for (const Point extreme : {Point{0.3, 0.7}, {0.1, 0.9}, {-0.1, 0.7}, {0.1, 0.5}}) {
    BOOST_TEST(std::ranges::count(ring, extreme) == 1);
  }
}

BOOST_AUTO_TEST_CASE(polygons_pass_unchanged) {
  const Ring corners{{1, 2}, {3, 2}, {3, 5}, {1, 5}};
  BOOST_TEST((outer_ring({"r", Role::solid, Rectangle{{1, 2}, {3, 5}}, {.scale = 2}}) == corners));
  BOOST_TEST((outer_ring({"p", Role::solid, Polygon{corners}}) == corners));
}

BOOST_AUTO_TEST_CASE(bad_shapes_are_refused) {
  const auto cause = [](const Shape& shape) { return refusal([&] { outer_ring(shape); }); };
  check_mentions(cause({"c", Role::solid, Circle{{}, 1}, {}, 1e-14}), "limit is 10000000");
  check_mentions(cause({"c", Role::solid, Circle{{}, 1}, {}, 0.0}), "tolerance must be positive");
  check_mentions(cause({"c", Role::solid, Circle{{}, -1}}), "radius");
  check_mentions(cause({"c", Role::solid, Circle{{}, 1}, {.scale = 0}}), "scale");
  check_mentions(cause({"r", Role::solid, Rectangle{{1, 0}, {0, 1}}}), "lower corner");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
