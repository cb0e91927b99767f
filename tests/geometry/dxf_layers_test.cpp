#include "drawing.hpp"
#include "meshing.hpp"

#include <numbers>

namespace kerf::test {
namespace {

constexpr double half_turn = std::numbers::pi;

std::string dxf_box(std::string_view layer, double x0, double y0, double x1, double y1) {
  return fmt::format(
      "0 LWPOLYLINE 8 {0} 70 1 10 {1} 20 {2} 10 {3} 20 {2} 10 {3} 20 {4} 10 {1} 20 {4} ", layer, x0,
      y0, x1, y1);
}

std::string dxf_walls(double x0, double y0, double x1, double y1) {
  return dxf_line(x0, y0, x1, y0) + dxf_line(x1, y0, x1, y1) + dxf_line(x0, y1, x1, y1) +
         dxf_line(x0, y0, x0, y1);
}

std::string dxf_layers(const std::string& layers) {
  return "0 SECTION 2 TABLES " + layers + "0 ENDSEC ";
}

Reading on_layers(const std::string& text, std::vector<std::string> layers) {
  return {"a.dxf", text, {std::move(layers)}};
}

/// An insert of the block B at (10, 0), and its window in the drawing's coordinates.
std::string clipped(const std::string& block, const std::string& corners) {
  const auto matrix = [](double x) {
    return fmt::format("40 1 40 0 40 0 40 {} 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 ", x);
  };
  return dxf("0 INSERT 5 A1 2 B 10 10 20 0 ",
             dxf_blocks("0 BLOCK 2 B " + block + "0 ENDBLK ") +
                 "0 SECTION 2 OBJECTS 0 DICTIONARY 5 A2 330 A1 0 DICTIONARY 5 A3 330 A2 0 "
                 "SPATIAL_FILTER 5 A4 330 A3 " +
                 corners + "71 1 " + matrix(-10) + matrix(0) + "0 ENDSEC ");
}

} // namespace

BOOST_AUTO_TEST_SUITE(working_drawings)

BOOST_AUTO_TEST_CASE(layers_are_chosen_and_listed) {
  const std::string text = dxf(
      dxf_box("Part", 0, 0, 3, 2) + dxf_box("Frame", -1, -1, 5, 5) + dxf_box("Old", 0, 0, 1, 1) +
          "0 SPLINE 8 Notes 11 0 21 0 11 1 21 1 0 ARC 8 Notes 10 0 20 0 40 1 50 0 51 9 ",
      dxf_layers("0 LAYER 2 OLD 70 1 "));
  const Reading part = on_layers(text, {"PART"});
  BOOST_TEST(part.area == 6);
  BOOST_TEST(part.warnings == "");
  BOOST_REQUIRE(part.source.layers.size() == 4U);
  BOOST_TEST((part.source.layers[0].used && part.source.layers[1].name == "Frame" &&
              !part.source.layers[1].used));
  BOOST_TEST(on_layers(text, {"part", "frame"}).area == 30);
  BOOST_TEST(on_layers(text, {"old"}).area == 1);
  check_mentions(
      refusal([&] { on_layers(text, {"Part", "Wall"}); }),
      R"(no layer "Wall" with curves on it. The layers to choose from are "Part", "Frame", "Old", "Notes")");
  check_refuses("a.dxf", text, R"("Part", "Frame", "Old", "Notes")");
  check_mentions(refusal([] { Reading("a.csv", "0,0\n1,0\n0,1", {{"A"}}); }), "has no layers");
}

BOOST_AUTO_TEST_CASE(regions_may_share_edges) {
  check_reads("a.dxf", dxf(dxf_walls(0, 0, 3, 2) + dxf_walls(3, 0, 5, 2)), 10, "2 regions");
  const std::string rooms =
      dxf_walls(0, 0, 3, 4) + dxf_line(3, 1, 6, 1) + dxf_line(6, 1, 6, 3) + dxf_line(6, 3, 3, 3);
  check_reads("a.dxf", dxf(rooms + dxf_line(0, 2, 1, 2) + dxf_box("0", 4, 1.5, 5, 2.5)), 17,
              "2 regions");
  check_reads("a.dxf",
              dxf(dxf_circle(0, 0, 5) + dxf_line(3, 4, 8, 4) + dxf_line(8, 4, 8, -4) +
                  dxf_line(8, -4, 3, -4)),
              25 * half_turn + 40 - (25 * std::atan2(4, 3) - 12), "2 regions");
  check_reads("a.dxf", dxf(rooms + dxf_line(6, 2, 6, 3.05)), 18, "bounds no region");
  check_refuses("a.dxf", dxf(rooms + dxf_line(6, 3, 6, 5) + dxf_line(6, 5, 3.1, 4)),
                "does not close at (3.1, 4)");
  check_refuses("a.dxf", dxf(rooms + dxf_line(0, 2, 1, 2) + dxf_line(1, 2, 1, 7)),
                "crosses the outline");
}

BOOST_AUTO_TEST_CASE(layers_that_share_an_arc_leave_no_sliver) {
  // A magnet on a rotor, whose circle has no vertex where the magnet's arc ends.
  const std::string text =
      dxf(dxf_circle(0, 0, 5) +
          "8 Rotor 0 LWPOLYLINE 8 Magnet 70 1 10 3 20 4 42 -0.5 10 3 20 -4 10 8 20 -4 10 8 20 4 ");
  const Outline rotor = on_layers(text, {"Rotor"}).outline;
  const Outline magnet = on_layers(text, {"Magnet"}).outline;
  for (const std::vector<Outline>& shapes :
       {std::vector{rotor, magnet}, std::vector{Reading("a.dxf", text).outline}}) {
    const MeshSummary summary = meshed(shapes, std::nullopt);
    BOOST_TEST(summary.components.size() == 1U);
    check_close(summary.wall_length, 10 * (half_turn - std::atan2(4, 3)) + 18, 1e-2);
  }
}

BOOST_AUTO_TEST_CASE(arcs_may_be_full_or_empty) {
  const std::string plate = dxf_box("0", -2, -2, 2, 2) + "0 ARC 10 0 20 0 40 1 ";
  for (const char* angles : {"50 0 51 360 ", "50 100.1 51 460.1 ", "50 33.3 51 -326.7 "}) {
    check_reads("a.dxf", dxf(plate + angles), 16 - half_turn);
  }
  check_reads("a.dxf", dxf(plate + "50 30 51 30 "), 16, "spans nothing");
}

BOOST_AUTO_TEST_CASE(blocks_follow_the_states_of_layers) {
  const std::string tables = dxf_layers("0 LAYER 2 OFF 62 -1 0 LAYER 2 ICE 70 1 ") +
                             dxf_blocks("0 BLOCK 2 B " + dxf_box("Own", 1, 1, 2, 2) +
                                        dxf_box("0", 3, 1, 5, 2) + "0 ENDBLK ");
  const auto inserted = [&](const std::string& layer) {
    return dxf(dxf_box("Plate", 0, 0, 6, 3) + "0 INSERT 2 B 8 " + layer, tables);
  };
  check_reads("a.dxf", inserted("On "), 15);
  check_reads("a.dxf", inserted("Off "), 17, "hidden layer");
  check_reads("a.dxf", inserted("Ice "), 18, "hidden layer");
  BOOST_TEST(on_layers(inserted("On "), {"On"}).area == 2);
  BOOST_TEST(on_layers(inserted("On "), {"Own"}).area == 1);
  check_reads("a.dxf", dxf(dxf_box("0", 0, 0, 2, 2) + "67 1 "), 4, "those in paper space are read");
}

BOOST_AUTO_TEST_CASE(names_are_in_the_files_code_page) {
  const auto named = [](const std::string& page, const std::string& one, const std::string& other) {
    return dxf(dxf_box(one, 0, 0, 2, 2) + dxf_box(other, 5, 0, 6, 1),
               "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 " + page + " 0 ENDSEC ");
  };
  BOOST_TEST(on_layers(named("ANSI_932", "\x83\x4A", "\x83\x6A"), {"ニ"}).area == 1);
  BOOST_TEST(on_layers(named("ansi_1251", "\xD1\xF2\xE5\xED\xE0", "b"), {"стена"}).area == 4);
  BOOST_TEST(on_layers(named("ANSI_1252", "T\xFCr", "\\U+03A9"), {"TÜR", "ω"}).area == 5);
}

BOOST_AUTO_TEST_CASE(blocks_are_clipped) {
  const std::string discs = dxf_circle(0, 0, 1) + dxf_circle(4, 0, 1);
  check_reads("a.dxf", clipped(discs, "10 8 20 -2 10 12 20 2 "), half_turn);
  check_reads("a.dxf", clipped(discs, "10 10 20 0 10 19 20 2 "), 0.75 * half_turn);
  check_reads("a.dxf", clipped(dxf_walls(0, 0, 4, 4), "10 10 20 0 10 16 20 0 10 10 20 6 "), 14);
}

BOOST_AUTO_TEST_CASE(hatches_are_read_where_nothing_else_bounds_them) {
  const std::string square = "92 3 72 0 73 1 93 4 10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 4 97 0 ";
  const std::string island = "92 0 93 1 72 2 10 2 20 2 40 1 50 0 51 360 73 1 97 0 ";
  const auto hatch = [](const std::string& boundaries, int style = 0) {
    return fmt::format("0 HATCH 8 Fill 10 0 20 0 91 2 {}75 {} 98 1 10 7 20 7 ", boundaries, style);
  };
  check_reads("a.dxf", dxf(hatch(square + island)), 16 - half_turn);
  check_reads("a.dxf", dxf(hatch(square + island, 2)), 16);
  // Clockwise from the top to the right.
  check_reads(
      "a.dxf",
      dxf(hatch("92 1 93 2 72 2 10 0 20 0 40 1 50 270 51 360 73 0 72 1 10 1 20 0 11 0 21 1 ")),
      half_turn / 4 - 0.5);
  check_reads("a.dxf", dxf(hatch("92 1 93 1 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 360 73 1 ")),
              2 * half_turn);
  check_reads("a.dxf",
              dxf(hatch("92 1 93 2 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 "
                        "0 20 0 10 1 20 2 10 2 20 0 97 0 72 1 10 2 20 0 11 0 21 0 ")),
              4.0 / 3);
  const std::string framed = dxf(dxf_box("Edge", 0, 0, 5, 4) + hatch(square));
  check_reads("a.dxf", framed, 20, "within other outlines");
  BOOST_TEST(on_layers(framed, {"Fill"}).area == 16);
  check_reads("a.dxf", dxf(dxf_box("Edge", 6, 0, 7, 1) + hatch(square)), 17, "part of the shape");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
