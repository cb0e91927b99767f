#include "drawing.hpp"
#include "meshing.hpp"

#include <numbers>

namespace kerf::test {
namespace {

/// Must warn, and give an outline that the cut takes.
MeshSummary repaired(const std::string& name, const std::string& text) {
  BOOST_TEST_INFO_SCOPE(text);
  const Reading reading(name, text);
  check_mentions(reading.warnings, "rounding");
  return meshed({reading.outline});
}

/// Four decimals, with surfaces that change sides near the tail.
std::string twisted_airfoil(std::string_view upper, std::string_view lower) {
  return fmt::format(
      "1.0000 0.0000\n0.9501 {}\n0.9003 0.0001\n0.5001 0.0501\n0.1003 0.0301\n0.0000 0.0000\n"
      "0.1003 -0.0301\n0.5001 -0.0501\n0.9003 0.0001\n0.9501 {}\n1.0000 0.0000\n",
      upper, lower);
}

} // namespace

BOOST_AUTO_TEST_SUITE(crossings)

BOOST_AUTO_TEST_CASE(a_sharp_tail_from_the_formula_becomes_one_corner) {
  std::string text;
  for (int k = -40; k <= 40; ++k) {
    const double x = (1 - std::cos(k * std::numbers::pi / 40)) / 2;
    const double y = 0.6 * (0.2969 * std::sqrt(x) - 0.126 * x - 0.3516 * x * x +
                            0.2843 * std::pow(x, 3) - 0.1036 * std::pow(x, 4));
    text += fmt::format("{} {}\n", x, k < 0 ? y : -y);
  }
  const MeshSummary summary = repaired("a.dat", text);
  check_close(summary.area, 0.081706, 2e-3); // the formula's integral
  BOOST_TEST(summary.components.size() == 1U);
}

BOOST_AUTO_TEST_CASE(the_files_own_digits_set_the_limit) {
  check_close(repaired("a.dat", twisted_airfoil("0.0001", "0.0002")).area, 0.05514, 1e-3);
  check_refuses("a.dat", twisted_airfoil("0.0001", "0.0012"),
                "a ring crosses itself at (0.9003, 0.0001)");
  check_refuses("a.csv", "0,0\n3,3\n3,0\n0,2\n",
                "crosses itself at (1.2, 1.2)"); // whole numbers are meant
  check_refuses("a.csv", "x,y\n0,0\n9,0\n9,9\n0,9\n0.01,-0.01\n", "line 2: a ring crosses");
}

BOOST_AUTO_TEST_CASE(overlaps_below_a_millionth_are_repaired) {
  const auto holed = [](std::string_view holes) {
    return fmt::format("\nPOLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), {})", holes);
  };
  check_close(repaired("a.wkt", holed("(1 1, 9.000001 2, 1 3, 1 1)")).area, 73, 1e-6);
  check_close(
      repaired("a.wkt", holed("(1 1, 4 1, 4 4, 1 1), (3.999999 2, 6 2, 3.999999 3, 3.999999 2)"))
          .area,
      75.5, 1e-6);
  check_close(repaired("a.csv", "0,0\n9,0\n9,9\n0,9\n0,0\n1,1\n9.000001,2\n1,3\n1,1\n").area, 73,
              1e-6);
  check_refuses("a.wkt", holed("(1 1, 9.1 2, 1 3, 1 1)"), "line 2: a hole reaches outside");
  check_refuses("a.wkt", holed("(11 1, 12 2, 11 3, 11 1)"), "line 2: a hole reaches outside");
  check_refuses("a.wkt", holed("(1 1, 8 1, 1 8, 1 1), (2 2, 3 2, 2 3, 2 2)"),
                "line 2: two holes overlap");
  // The corner is on the edge in decimals, though not in doubles.
  check_reads("a.wkt", "POLYGON ((0 0, 0.9 0.3, 0 0.9, 0 0), (0.3 0.1, 0.3 0.4, 0.1 0.4, 0.3 0.1))",
              0.375);
}

BOOST_AUTO_TEST_CASE(a_real_crossing_is_refused_with_its_feature_or_layer) {
  check_refuses("a.json", R"({"type": "MultiPolygon", "coordinates": [[[[0,0],[1,0],[0,1],[0,0]]],
    [[[5,0],[7,2],[7,0],[5,2],[5,0]]]]})",
                "coordinates[1]: a ring crosses itself at (6, 1)");
  check_refuses("a.dxf",
                dxf("0 LWPOLYLINE 8 Cut 70 1 10 0 20 0 10 4 20 4 42 0.1 10 4 20 0 10 0 20 4 "),
                "line 6, layer \"Cut\": a ring crosses itself at (2, 2)");
  check_refuses("a.dxf", dxf(dxf_circle(0, 0, 1) + "8 A " + dxf_circle(1, 0, 1) + "8 B "),
                "layer \"A\" and line 16, layer \"B\"");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
