#include "drawing.hpp"
#include "meshing.hpp"

#include <numbers>

namespace kerf::test {
namespace {

std::string in_dxf_units(int code, const std::string& entities) {
  return dxf(entities, fmt::format("0 SECTION 2 HEADER 9 $INSUNITS 70 {} 0 ENDSEC ", code));
}

Reading projected(double west, double south, double east, double north,
                  std::optional<Point> origin = {}) {
  return {"a.csv",
          fmt::format("lon,lat\n{0},{1}\n{2},{1}\n{2},{3}\n{0},{3}\n", west, south, east, north),
          {.projection = Projection::local, .origin = origin}};
}

double stretched_area(Outline outline, double degrees, Role role = Role::fluid) {
  const Placement placement{.scale = 0.5, .rotate = degrees, .stretch = {4, 2}};
  return summarize(make_mesh({{-4, -4}, {4, 4}, {16, 16}},
                             {{"a", role, std::move(outline), placement, 1e-5}}))
      .area;
}

} // namespace

BOOST_AUTO_TEST_SUITE(units_and_maps)

BOOST_AUTO_TEST_CASE(declared_units_convert_exactly) {
  const ReadOptions metres{.units = LengthUnit::metre};
  const std::string triangle = in_dxf_units(4, dxf_triangle(0, 0, 700));
  BOOST_TEST(Reading("a.dxf", triangle).box.upper.x == 700);
  BOOST_TEST(to_string(Reading("a.dxf", triangle).source.declared_units.value()) == "mm");
  BOOST_TEST(Reading("a.dxf", triangle, metres).box.upper.x == 0.7);
  const Reading disc("a.dxf", in_dxf_units(1, dxf_circle(0, 0, 3)),
                     {.units = LengthUnit::millimetre});
  BOOST_TEST(disc.box.upper.x == 76.2);
  check_close(disc.area, std::numbers::pi * 76.2 * 76.2, 1e-7);
  BOOST_TEST(Reading("a.dat", "x [cm] y [cm]\n0 0\n7 0\n0 1\n", metres).box.upper.x == 0.07);
  BOOST_TEST(Reading("a.csv", "x_ft,y_ft\n0,0\n1,0\n0,1\n", metres).box.upper.x == 0.3048);
  check_mentions(refusal([&] { Reading("a.dxf", in_dxf_units(0, dxf_circle(0, 0, 3)), metres); }),
                 "declares no units");
}

BOOST_AUTO_TEST_CASE(degrees_become_metres) {
  // At 60 degrees, a degree of WGS 84 is 55,800 m to the east and 111,412 m to the north.
  const Reading basin = projected(9.99, 59.999, 10.01, 60.001);
  check_close(basin.area, 0.02 * 55'800 * 0.002 * 111'412, 1e-5);
  BOOST_TEST((basin.source.origin == Point{10, 60}));
  check_close(projected(179.99, 59.999, -179.99, 60.001).area, basin.area, 1e-9);
  const Box box = projected(10, -60.001, 10.001, -60, Point{10, -60}).box;
  check_close(box.upper.x, 55.8, 1e-4);
  check_close(box.lower.y, -111.412, 1e-4);
  check_close(projected(0, 0, 1, 1).area, 12'308.46e6, 1e-4);
  check_mentions(projected(0, 0, 40, 40).warnings, "stretches");
  check_mentions(refusal([] { projected(4e5, 5e6, 5e5, 6e6); }), "not a longitude");
  check_mentions(refusal([] { projected(0, 0, 1, 1, Point{170, 0}); }), "round the earth");
}

BOOST_AUTO_TEST_CASE(a_stretch_comes_before_the_rotation) {
  check_close(stretched_area(Rectangle{{0, 0}, {1, 1}}, 30), 2);
  check_close(stretched_area(Rectangle{{0, 0}, {3, 1}}, 90), 4);
  check_close(stretched_area(Circle{{}, 1}, 0), 2 * std::numbers::pi, 1e-4);
  check_close(stretched_area(LevelSet{[](Point p) { return p.x * p.x + p.y * p.y - 1; }}, 20),
              2 * std::numbers::pi, 1e-4);
  check_close(stretched_area(HalfPlane{{0, 3}, 45}, 0, Role::solid), 9); // above y = 3 + x / 2
  const Shape flat{"a", Role::solid, Circle{{}, 1}, {.stretch = {1, 0}}};
  check_mentions(refusal([&] { make_mesh({{-4, -4}, {4, 4}, {4, 4}}, {flat}); }),
                 "must be positive");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
