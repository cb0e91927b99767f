#include "drawing.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf::test {
namespace {

using std::numbers::pi;

void check_box(const std::string& text, Point lower, Point upper) {
  const Box box = Reading("a.dxf", text).box;
  BOOST_TEST(norm(box.lower - lower) + norm(box.upper - upper) < 1e-12,
             box.lower.x << ' ' << box.lower.y << ' ' << box.upper.x << ' ' << box.upper.y);
}

} // namespace

BOOST_AUTO_TEST_SUITE(dxf_files)

BOOST_AUTO_TEST_CASE(polylines_with_bulges) {
  const std::string slot =
      "0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 ";
  check_reads("a.DXF", dxf(slot + "1 "), 8 + pi);
  check_reads("drawing", "999\nnote\n" + dxf(slot + "-1 "), 8);
  check_reads("a.dxf", dxf(slot + "1e-14 "), 8 + pi / 2);
  check_box(dxf(slot + "1 "), {-1, 0}, {5, 2});
  check_reads("a.dxf",
              dxf("0 POLYLINE 66 1 70 1 10 0 20 0 0 VERTEX 10 1 20 0 42 -2.414213562373095 "
                  "0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 0 20 1 0 vertex 10 0 20 0 0 SEQEND "),
              0.75 * pi);
}

BOOST_AUTO_TEST_CASE(loose_curves_chain_in_any_order_and_direction) {
  const std::string ends = "0 ARC 10 4 20 1 40 1 50 270 51 90 0 ARC 10 0 20 1 40 1 50 90 51 270 ";
  check_reads("a.dxf", dxf(dxf_line(4, 0, 0, 6e-11) + ends + dxf_line(4, 2, 0, 2)), 8 + pi);
  check_reads("a.dxf", dxf(dxf_line(-3e-5, 0, 4, 0) + ends + dxf_line(4, 2, 0, 2)), 8 + pi,
              "gap of 3e-05");
  check_reads("a.dxf", dxf(dxf_triangle(0, 0, 2) + dxf_triangle(2, 0, 1) + dxf_line(1, 1, 1, 1)),
              2.5);
  check_reads("a.dxf", dxf(dxf_triangle(0, 0, 2) + dxf_line(2, 0, 0, 0)), 2, "used once");
  check_reads("a.dxf", dxf(dxf_circle(0, 0, 1) + dxf_line(-2, 0, 2, 0)), pi, "joins nothing");
  check_refuses("a.dxf", dxf(dxf_line(0.01, 0, 4, 0) + ends + dxf_line(4, 2, 0, 2)),
                "does not close at (0.01, 0)");
  check_refuses("a.dxf", dxf(dxf_triangle(0, 0, 2) + dxf_line(2, 0, 3, 0)), "branches at (2, 0)");
}

BOOST_AUTO_TEST_CASE(loops_nest_by_the_even_odd_rule) {
  check_reads(
      "a.dxf",
      dxf(dxf_circle(0, 0, 2) + dxf_circle(0, 0, 1) + dxf_circle(0, 0, 3) + dxf_circle(9, 0, 1)),
      7 * pi);
  check_reads("a.dxf", dxf(dxf_circle(0, 0, 5) + dxf_circle(1.8, 2.4, 2)), 21 * pi); // tangent
  check_reads("a.dxf", dxf(dxf_circle(0, 0, 1) + dxf_circle(0, 0, 1)), pi, "twice");
  check_refuses("a.dxf", dxf(dxf_circle(0, 0, 1) + dxf_circle(1, 0, 1)), "two loops cross");
}

BOOST_AUTO_TEST_CASE(ellipses_and_splines) {
  check_reads("a.dxf", dxf("0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.5 41 0 42 6.283185 "), 12.5 * pi);
  // A circle of three rational arcs; without the weights, its area would be 2 sqrt(3).
  const double s = std::sqrt(3.0);
  const std::string circle = dxf(fmt::format(
      "0 SPLINE 71 2 73 7 40 0 40 0 40 0 40 1 40 1 40 2 40 2 40 3 40 3 40 3 10 0 20 -1 41 1 "
      "10 {0} 20 -1 41 0.5 10 {1} 20 0.5 41 1 10 0 20 2 41 0.5 10 -{1} 20 0.5 41 1 "
      "10 -{0} 20 -1 41 0.5 10 0 20 -1 41 1 ",
      s, s / 2));
  check_reads("a.dxf", circle, pi);
  check_box(circle, {-1, -1}, {1, 1});
  // Periodic, with knots that are not clamped: four parabolas round a square of area 2.
  check_reads("a.dxf",
              dxf("0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 10 0 20 0 "
                  "10 2 20 0 10 2 20 2 10 0 20 2 10 0 20 0 10 2 20 0 "),
              2 + 4.0 / 3);
  check_refuses("a.dxf", dxf("0 SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0 "), "fit points");
  check_refuses("a.dxf", dxf("0 SPLINE 71 1 40 0 40 1 10 0 20 0 10 1 20 1 "), "2 knots");
}

BOOST_AUTO_TEST_CASE(curves_keep_to_the_tolerance) {
  const Reading reading("a.dxf", dxf("0 LWPOLYLINE 70 1 10 1 20 0 42 1 10 -1 20 0 42 1 "));
  const auto& flatten = std::get<Drawing>(reading.outline).flatten;
  const Ring ring = flatten(1e-4).polygons.at(0).outer;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    BOOST_TEST(std::abs(norm(ring[k] - Point{}) - 1) < 1e-15);
    BOOST_TEST(1 - norm(ring[k] + 0.5 * (ring[(k + 1) % ring.size()] - ring[k]) - Point{}) <= 1e-4);
  }
  check_mentions(refusal([&] { flatten(1e-15); }), "larger tolerance");
}

BOOST_AUTO_TEST_CASE(entities_seen_from_below_are_mirrored) {
  const std::string below = "210 0 220 0 230 -1 ";
  check_box(dxf(dxf_circle(3, 1, 1) + below), {-4, 0}, {-2, 2});
  check_box(dxf("0 ARC 10 3 20 0 40 1 50 270 51 90 " + below + dxf_line(-3, 1, -3, -1) + below),
            {-4, -1}, {-3, 1});
  check_box(dxf("0 LWPOLYLINE 70 1 10 1 20 0 42 1 10 3 20 0 " + below), {-3, -1}, {-1, 0});
  check_box(dxf("0 ELLIPSE 10 3 20 0 11 2 21 0 40 0.5 41 0 42 3.141592653589793 " + below +
                dxf_line(1, 0, 5, 0)),
            {1, -1}, {5, 0});
  check_refuses("a.dxf", dxf(dxf_circle(0, 0, 1) + "210 1 230 0 "), "not in the xy plane");
}

BOOST_AUTO_TEST_CASE(blocks_are_placed) {
  const std::string blocks = dxf_blocks("0 BLOCK 2 Disc 10 1 20 0 " + dxf_circle(2, 0, 1) +
                                        "0 ENDBLK 0 BLOCK 2 ROW 0 INSERT 2 DISC 70 3 44 5 0 ENDBLK "
                                        "0 BLOCK 2 UNUSED 0 SOLID 0 ENDBLK ");
  const std::string stretched = dxf("0 INSERT 2 disc 10 10 20 20 41 2 42 3 50 90 ", blocks);
  check_reads("a.dxf", stretched, 6 * pi);
  check_box(stretched, {7, 20}, {13, 24});
  check_reads("a.dxf", dxf("0 INSERT 2 ROW 71 2 45 3 ", blocks), 6 * pi);
  check_box(dxf("0 INSERT 2 ROW 10 1 20 0 230 -1 ", blocks), {-13, -1}, {-1, 1});
  check_refuses("a.dxf", dxf("0 INSERT 2 ABSENT "), "not defined");
  check_refuses("a.dxf", dxf("0 INSERT 2 DISC 70 99999 71 99999 ", blocks), "2000000 curves");
  check_refuses("a.dxf", dxf("0 INSERT 2 A ", dxf_blocks("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK ")),
                "inside itself");
}

BOOST_AUTO_TEST_CASE(what_might_be_geometry_is_not_skipped_silently) {
  const std::string disc = dxf_circle(0, 0, 2);
  check_reads("a.dxf", dxf(disc + "0 TEXT 1 SECTION 0 DIMENSION 2 *D1 0 POINT 10 0 20 0 "), 4 * pi);
  check_reads("a.dxf", dxf(disc + dxf_circle(0, 0, 1) + "67 1 "), 4 * pi, "paper space");
  check_reads("a.dxf", dxf(disc + "0 HATCH 10 0 20 0 "), 4 * pi, "line 14: \"HATCH\" entities");
  check_reads("a.dxf",
              dxf(disc + dxf_circle(0, 0, 1) + "8 old ",
                  "0 SECTION 2 TABLES 0 LAYER 2 OLD 62 -7 0 ENDSEC "),
              4 * pi, "hidden layer");
}

BOOST_AUTO_TEST_CASE(damage_is_refused_with_its_line) {
  check_refuses("a.dxf", dxf("0 CIRCLE 10 abc 20 0 40 1 "), "line 8: \"abc\" is not a number");
  check_refuses("a.dxf", dxf("0 CIRCLE 10 nan 20 0 40 1 "), "line 8");
  check_refuses("a.dxf", dxf("0 CIRCLE 10 0 20 0 "), "line 6: the CIRCLE has no group 40");
  check_refuses("a.dxf", dxf("0 CIRCLE 10 20 0.5 40 1 "), "line 9");
  check_refuses("a.dxf", dxf("0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 1 20 0 10 0 20 1 "),
                "should have 4 points");
  check_refuses("a.dxf", dxf(dxf_circle(0, 0, 1)).substr(0, 45), "ends inside");
  check_refuses("a.dxf", dxf(""), "no closed outline");
  check_refuses("a.dxf", "AutoCAD Binary DXF\r\n", "ASCII DXF");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
