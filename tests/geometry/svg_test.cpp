#include "meshing.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf::test {
namespace {

constexpr double unit_disc = std::numbers::pi;

/// The body starts on line 2.
std::string svg(std::string_view body, std::string_view page = "") {
  return fmt::format("<svg xmlns='http://www.w3.org/2000/svg' {}>\n{}</svg>", page, body);
}

void check_fills(std::string_view body, double area, std::string_view warning = {}) {
  BOOST_TEST_INFO_SCOPE(body);
  const Reading reading("a.svg", svg(body));
  const bool curved = std::holds_alternative<Drawing>(reading.outline);
  check_close(meshed({reading.outline}, 1e-5).area, area, curved ? 1e-4 : 1e-12);
  BOOST_TEST(reading.warnings.empty() == warning.empty(), reading.warnings);
  check_mentions(reading.warnings, warning);
}

void check_path(std::string_view data, double area) {
  check_fills(fmt::format("<path d='{}'/>", data), area);
}

void check_spans(const std::string& text, Point lower, Point upper,
                 const ReadOptions& options = {}) {
  const Box box = Reading("a.svg", text, options).box;
  BOOST_TEST(
      norm(box.lower - lower) + norm(box.upper - upper) < 1e-12,
      fmt::format("{}: {} {} {} {}", text, box.lower.x, box.lower.y, box.upper.x, box.upper.y));
}

} // namespace

BOOST_AUTO_TEST_SUITE(svg_files)

BOOST_AUTO_TEST_CASE(paths_with_all_their_commands) {
  check_path("M1,1 4,1 L4 3 H1 V2z", 6);
  check_path("m1 1 3 0l0 2h-3v-1", 6);
  check_path("M0 0h1v1h-1zm2 0h.5.5v1e0l-1-0z", 2);
  check_path("M0 0h1v1zl-1 0v-1z", 1);
  check_path("M0 0Q1 2 2 0T4 0", 8.0 / 3);
  check_path("M0 0q1 2 2 0t2 0", 8.0 / 3);
  check_path("M0 0C0 1 1 1 1 0S2 -1 2 0", 1.2);
  check_path("M5 5c0 1 1 1 1 0s1-1 1 0", 1.2);
  check_path("M1 0A1 1 0 0 1 0 1L0 0", unit_disc / 4);
  check_path("M1 0A1 1 0 1 0 0 1L0 0", 0.75 * unit_disc);
  check_path("M1 0A1 1 0 0 0 0 1L0 0", 1 - unit_disc / 4);
  check_path("M0 0a.1.1 0 014 0z", 2 * unit_disc); // the radii grow, and flags need no blanks
  check_path("M0 0a2 1 90 0 0 0 4 2 1 90 0 0 0-4", 2 * unit_disc);
  check_path("M0 0A0 1 0 0 0 2 0V2", 2);
  BOOST_TEST(Reading("a.svg", svg("<path d='m.1 0h.2v1z'/>")).box.upper.x == 0.3);
}

BOOST_AUTO_TEST_CASE(basic_shapes_are_united) {
  check_fills("<rect x='1' width='4' height='2'/><rect x='3' width='4' height='3'/>", 16);
  check_fills("<rect width='6' height='4' rx='1'/>", 20 + unit_disc);
  check_fills("<rect width='6' height='4' ry='9'/>", 6 * unit_disc);
  check_fills("<circle r='2'/><circle r='1'/><circle cx='9' r='0'/>", 4 * unit_disc);
  check_fills("<ellipse rx='3' ry='1'/>", 3 * unit_disc);
  check_fills("<polygon points='0,0 2,0 0,2'/><polyline points='5 0 7 0 5 2'/>", 4);
  check_fills("<rect width='0.125in' height='3pt'/>", 48);
  const Reading abutting(
      "a.svg", svg("<rect width='2' height='2'/><rect x='2.0000001' width='2' height='2'/>"));
  BOOST_TEST(meshed({abutting.outline}).components.size() == 1U);
}

BOOST_AUTO_TEST_CASE(fill_rules) {
  check_path("M0 0H4V4H0zM1 1H3V3H1z", 16);
  check_path("M1 1V3H3V1zM0 0H4V4H0z", 12);
  check_path("M0 0L2 2V0L0 2z", 2);
  check_fills("<g fill-rule='evenodd'><path d='M0 0H4V4H0zM2 2H6V6H2z'/></g>", 24);
  // A subpath wraps round a periodic box, though the first does not.
  const Outline pair =
      Reading("a.svg", svg("<path d='M1 1h1v1h-1zM3 1h1.5v1H3z'/>", "viewBox='0 0 4 4'")).outline;
  check_close(
      summarize(make_mesh({{0, 0}, {4, 4}, {5, 5}, {true, false}}, {{"a", Role::solid, pair}}))
          .area,
      13.5);
}

BOOST_AUTO_TEST_CASE(without_fill_closed_outlines_nest) {
  check_fills(
      "<g fill='none' stroke='red'><rect width='6' height='6'/><circle cx='3' cy='3' r='1'/></g>",
      36 - unit_disc);
  check_fills("<g stroke='red'><line x2='2'/><line y2='2'/><path d='M2 0 0 2'/></g>", 2);
  check_refuses("a.svg", svg("<path fill='none' stroke='red' d='M0 0H2V2'/>"),
                "line 2: the outline does not close");
}

BOOST_AUTO_TEST_CASE(transforms_nest_and_y_points_up) {
  const auto placed = [](std::string_view outer, std::string_view inner) {
    return svg(fmt::format("<g transform='{}'><rect transform='{}' width='2' height='1'/></g>",
                           outer, inner),
               "viewBox='0 0 10 10'");
  };
  check_spans(placed("", ""), {0, 9}, {2, 10});
  check_spans(placed("translate(1,2)", "scale(2 3)"), {1, 5}, {5, 8});
  check_spans(placed("scale(2),translate(1)", "rotate(90 1 1)"), {4, 6}, {6, 10});
  check_spans(placed("matrix(0 1 1 0 3 0)", "skewX(45)"), {3, 7}, {4, 10});
  check_spans(placed("skewY(45)", "none"), {0, 7}, {2, 10});
  check_spans(svg("<svg x='2' width='4' height='2' viewBox='0 0 1 1'><rect width='100%' "
                  "height='50%'/></svg>"),
              {3, -1}, {5, 0});
}

BOOST_AUTO_TEST_CASE(use_places_copies) {
  const std::string defs = "<defs><rect id='a' width='1' height='2'/><symbol id='s' viewBox='0 0 1 "
                           "2'><use href='#a'/></symbol></defs>";
  check_fills(defs + "<use xlink:href='#a'/><use href='#a' x='2' transform='scale(2)'/>", 10);
  check_spans(svg(defs + "<use href='#s' x='5' width='2' height='4'/>"), {5, -4}, {7, 0});
  check_fills(defs + "<use href='#a'/><use href='other.svg#a' x='3'/>", 2,
              "name nothing in this file");
  check_refuses("a.svg", svg("<g id='g'><use href='#g'/></g>"), "inside itself");
  std::string doubling = "<defs><g id='g0'/>";
  for (int k = 1; k < 60; ++k) {
    doubling += fmt::format(
        "<g id='g{0}' class='{2:9999}'><use href='#g{1}'/><use href='#g{1}'/></g>", k, k - 1, "");
  }
  check_refuses("a.svg", svg(doubling + "</defs><use href='#g59'/>"), "with its copies");
}

BOOST_AUTO_TEST_CASE(styles_decide_what_is_filled) {
  const std::string kept = "<rect width='2' height='2'/>";
  check_fills(kept + "<style>/* c */ rect.a, #b { fill: none; stroke: red } .a { fill: red "
                     "}</style><rect class='z a' fill='red' width='9' height='9'/>",
              4, "no fill");
  check_fills("<style>rect { fill: none }</style><rect style='fill:#000' width='2' height='2'/>",
              4);
  for (const char* hidden :
       {"display='none'", "style='opacity:0'", "visibility='hidden'", "fill-opacity='0'"}) {
    check_fills(fmt::format("{}<g {}><circle r='9'/></g>", kept, hidden), 4,
                "hidden and unpainted");
  }
  check_fills(kept + "<style>g > rect { fill: none }</style>", 4, "style rules");
  check_fills(kept + "<text>A</text>", 4, "line 2: <text> elements are skipped");
  check_fills("<g clip-path='url(#c)'>" + kept + "</g>", 4, "clip paths");
  check_fills(kept + "<rect fill='#FFF' width='1' height='1'/>", 4, "makes no hole");
  check_fills("<switch><foreignObject requiredExtensions='x'/>" + kept + "<circle r='9'/></switch>",
              4);
}

BOOST_AUTO_TEST_CASE(layers_and_units) {
  const std::string text =
      svg("<g inkscape:groupmode='layer' inkscape:label='Room'><rect width='40' height='30'/>"
          "<g inkscape:groupmode='layer' inkscape:label='Bay'><rect x='40' width='10' "
          "height='10'/></g></g>"
          "<g inkscape:groupmode='layer' inkscape:label='Old' style='display:none'><rect width='5' "
          "height='5'/></g>",
          "width='10cm' height='60mm' viewBox='0 0 50 30'");
  check_spans(text, {0, 0}, {50, 30}, {{"room"}});
  check_spans(text, {0.08, 0.04}, {0.1, 0.06}, {{"Bay"}, LengthUnit::metre});
  check_spans(text, {0, 25}, {5, 30}, {{"Old"}});
  BOOST_TEST(to_string(Reading("drawing", text).source.declared_units.value()) == "0.2 cm");
  check_spans(svg("<rect width='96' height='48'/>", "width='96' height='96'"), {0, 0.5}, {1, 1},
              {.units = LengthUnit::inch});
  BOOST_TEST(!Reading("a.svg", svg("<circle r='1'/>", "viewBox='0 0 1 1'")).source.declared_units);
}

BOOST_AUTO_TEST_CASE(damage_is_refused_and_nothing_else_is_loaded) {
  check_refuses("a.svg", svg("<g>"), "line 2: not valid XML");
  check_refuses("a.svg", svg("<path d='M0 0 1 0 1'/>"),
                "line 2: in d of <path>, expected a number");
  check_refuses("a.svg", svg("<path d='L1 1'/>"), "the command M");
  check_refuses("a.svg", svg("<rect width='2em' height='1'/>"), "a unit such as");
  check_refuses("a.svg", svg("<circle r='1' transform='spin(3)'/>"), "spin");
  check_refuses("a.svg", svg("<circle r='1e90' transform='scale(1e90)'/>"), "reaches beyond");
  check_refuses("a.svg", svg("<text>A</text>"), "no closed outline");
  check_refuses("a.svg", "<html/>", "not an SVG file");
  check_reads("a.svg",
              "<!DOCTYPE svg SYSTEM 'absent.dtd' [<!ENTITY w '3'>]>" +
                  svg("<rect width='&w;' height='1'/>"),
              3);
  const ScratchDir dir;
  const auto other = dir.write("part.xml", "<rect width='1' height='1'/>");
  check_refuses(
      "a.svg", fmt::format("<!DOCTYPE svg [<!ENTITY e SYSTEM '{}'>]>", other.string()) + svg("&e;"),
      "another file, which is not loaded");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
