#include "viewing.hpp"

#include <kerf/geometry/text.hpp>
#include <kerf/mesh/picture.hpp>
#include <kerf/mesh/plot.hpp>

#include <cairo.h>
#include <vtkNew.h>
#include <vtkXMLParser.h>

#include <limits>

namespace kerf::test {
namespace {

const Box unit_box{{0, 0}, {1, 1}};
const std::string hostile_name = "<script>&\"\x01\xFF";

struct PixelColor {
  int red;
  int green;
  int blue;
};

/// The pixels of a PNG file that have some colour.
std::vector<Point> find_pixels(const std::filesystem::path& file,
                               const std::function<bool(PixelColor)>& wanted) {
  const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> image(
      cairo_image_surface_create_from_png(file.c_str()), cairo_surface_destroy);
  BOOST_TEST_REQUIRE(cairo_surface_status(image.get()) == CAIRO_STATUS_SUCCESS);
  const auto* pixel =
      reinterpret_cast<const std::int32_t*>(cairo_image_surface_get_data(image.get()));
  std::vector<Point> found;
  for (int y = 0; y < cairo_image_surface_get_height(image.get()); ++y) {
    for (int x = 0; x < cairo_image_surface_get_width(image.get()); ++x, ++pixel) {
      if (wanted({*pixel >> 16 & 255, *pixel >> 8 & 255, *pixel & 255})) {
        found.push_back({1.0 * x, 1.0 * y});
      }
    }
  }
  return found;
}

double pixel_count(const std::filesystem::path& file,
                   const std::function<bool(PixelColor)>& wanted) {
  return static_cast<double>(find_pixels(file, wanted).size());
}

bool is_orange(PixelColor c) { return c.red > 220 && c.green > 90 && c.green < 140 && c.blue < 60; }
bool is_blue(PixelColor c) { return c.blue > c.red + 60; }
bool is_red(PixelColor c) { return c.red > c.blue + 60; }

void check_svg(const std::filesystem::path& file, std::initializer_list<std::string_view> texts) {
  const vtkNew<vtkXMLParser> parser;
  parser->GlobalWarningDisplayOff();
  const std::string svg = read_text_file(file, 1'000'000);
  BOOST_TEST(parser->Parse(svg.c_str()) == 1);
  BOOST_TEST(svg.find("<script") == std::string::npos);
  for (const std::string_view text : texts) {
    BOOST_TEST(svg.find(text) != std::string::npos, text);
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(pictures)

BOOST_AUTO_TEST_CASE(small_cells_are_marked_to_scale) {
  const ScratchDir folder;
  const auto file = folder.path() / "a.PNG";
  const Mesh mesh =
      make_mesh({{0, 0}, {1, 1}, {2, 2}}, {{"wall", Role::solid, Rectangle{{0.54, -1}, {2, 2}}}});
  write_mesh_picture(file, mesh, {.pixels = 500});
  BOOST_TEST(pixel_count(file, is_orange) == 20 * 500, boost::test_tools::tolerance(0.15));
  write_mesh_picture(file, mesh, {.small_fraction = 0.01, .pixels = 500});
  BOOST_TEST(pixel_count(file, is_orange) < 300); // the legend's swatch
  write_mesh_picture(file, mesh,
                     {.zoom = Box{{0.54 - 1e-9, 0.2}, {0.54 + 1e-9, 0.2 + 2e-9}}, .pixels = 500});
  BOOST_TEST(pixel_count(file, is_orange) == 250 * 500, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(regions_are_tinted_to_scale) {
  const ScratchDir folder;
  const auto is_yellow = [](PixelColor c) {
    return c.red > c.blue + 30 && c.green > c.blue + 30 && c.red > c.green;
  };
  const auto is_green = [](PixelColor c) { return c.green > c.red + 20 && c.green > c.blue + 20; };
  for (const int cells : {4, 4000}) {
    const Mesh mesh = make_mesh({{0, 0}, {1, 1}, {cells, cells}},
                                {{"slab", Role::interface, Rectangle{{0.25, -1}, {0.5, 2}}},
                                 {"lens", Role::interface, Rectangle{{0.6, 0.1}, {0.9, 0.9}}}});
    const auto file = folder.path() / "a.png";
    write_mesh_picture(file, mesh, {.pixels = 500});
    BOOST_TEST(pixel_count(file, is_yellow) == 125 * 500, boost::test_tools::tolerance(0.06));
    BOOST_TEST(pixel_count(file, is_green) == 150 * 400, boost::test_tools::tolerance(0.06));
    write_mesh_picture(folder.path() / "a.svg", mesh);
    check_svg(folder.path() / "a.svg", {">slab<", ">lens<"});
  }
}

BOOST_AUTO_TEST_CASE(a_fine_grid_gives_a_small_svg_with_names_as_text) {
  const ScratchDir folder;
  const Mesh mesh =
      make_mesh({{0, 0}, {1, 1}, {4096, 4096}}, {{"disc", Role::solid, Circle{{0.5, 0.5}, 0.1}}});
  write_mesh_picture(folder.path() / "a.svg", mesh, {hostile_name});
  check_svg(folder.path() / "a.svg",
            {">&lt;script&gt;&amp;&quot; <", "4096 × 4096", ">0.5<", "one grid line in"});
}

BOOST_AUTO_TEST_CASE(each_pixel_has_one_owner) {
  const Mesh mesh = awkward_mesh();
  const FieldFunction number = [](CellId cell, Point) { return static_cast<double>(cell.value()); };
  // With 100 pixels, some centres lie on grid lines.
  Raster all = make_raster(unit_box, 100);
  sample(all, mesh, number);
  std::vector<int> owners(all.values.size());
  for (const CellId cell : mesh.cells()) {
    Raster one = make_raster(unit_box, 100);
    const auto checked = [&](CellId asked, Point p) {
      const auto beside = [&](Vector shift) { return mesh.locate(p + shift) == cell; };
      BOOST_TEST_REQUIRE((beside({}) || beside({-1e-12, -1e-12}) || beside({1e-12, 1e-12}) ||
                          beside({1e-12, -1e-12}) || beside({-1e-12, 1e-12})));
      return number(asked, p);
    };
    sample(one, mesh, checked, {cell, cell + 1});
    for (std::size_t k = 0; k < owners.size(); ++k) {
      owners[k] += one.values[k] == all.values[k] ? 1 : std::isnan(one.values[k]) ? 0 : 2;
    }
  }
  for (std::size_t k = 0; k < owners.size(); ++k) {
    const std::div_t pixel = std::div(static_cast<int>(k), 100);
    const bool covered =
        mesh.locate({(pixel.rem + 0.5) / 100, (pixel.quot + 0.5) / 100}).has_value();
    BOOST_TEST_REQUIRE(owners[k] == (covered ? 1 : 0), "pixel " << k);
  }
}

BOOST_AUTO_TEST_CASE(a_field_is_drawn_upright_under_bodies_thinner_than_a_pixel) {
  const ScratchDir folder;
  const auto file = folder.path() / "a.png";
  const Grid grid{{0, 0}, {1, 1}, {8, 8}, {true, true}};
  const auto draw = [&](const std::vector<Shape>& shapes) {
    const Mesh mesh = make_mesh(grid, shapes);
    Raster raster = make_raster(unit_box, 200);
    sample(raster, mesh, [](CellId, Point p) { return p.y > 0.75 ? 0.5 : -1; });
    write_field_picture(file, mesh, raster, {hostile_name, "p"});
    return pixel_count(file, is_blue);
  };
  const double open = draw({});
  BOOST_TEST(open == 200 * 150 + 18 * 80, boost::test_tools::tolerance(0.05)); // and the bar
  BOOST_TEST(find_pixels(file, is_red).front().y < find_pixels(file, is_blue).front().y);
  BOOST_TEST(open - draw({{"plate", Role::solid, Rectangle{{0.2, 0.3}, {0.8, 0.300001}}}}) >= 120);
  BOOST_TEST(open - draw({{"speck", Role::solid, Circle{{0.3025, 0.3025}, 1e-6}}}) >= 1);
}

BOOST_AUTO_TEST_CASE(a_field_without_a_range_still_has_a_colour_bar) {
  const ScratchDir folder;
  const Mesh mesh = awkward_mesh();
  Raster raster = make_raster(unit_box, 200);
  for (const double value : {0.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    std::ranges::fill(raster.values, value);
    write_field_picture(folder.path() / "a.svg", mesh, raster);
    check_svg(folder.path() / "a.svg", {">−1.0<", ">1.0<"});
  }
}

BOOST_AUTO_TEST_CASE(a_power_law_is_a_straight_line) {
  const ScratchDir folder;
  LogLogPlot plot{"Errors", "cells", "error", {{"first", {}}, {hostile_name, {{10, 0}}}}, {-2}};
  for (const double cells : {20, 40, 160, 640}) {
    plot.series[0].points.push_back({cells, 1 / (cells * cells)});
  }
  write_plot(folder.path() / "a.svg", plot);
  check_svg(folder.path() / "a.svg", {">first<", "&lt;script", ">160<", ">10⁻⁴<", "slope −2"});
  write_plot(folder.path() / "a.png", plot);
  std::vector<Point> line = find_pixels(
      folder.path() / "a.png", [](PixelColor c) { return c.blue > c.red + 120 && c.red < 60; });
  std::erase_if(line, [&, end = line.back()](Point p) { return p.x > end.x; }); // the legend
  const Vector along = line.back() - line.front();
  BOOST_TEST((along.x > 400 && along.y > 300));
  for (const Point pixel : line) {
    BOOST_TEST_REQUIRE(std::abs(cross(along, pixel - line.front())) < 12 * norm(along));
  }
  write_plot(folder.path() / "a.svg", {"Nothing yet"});
  check_svg(folder.path() / "a.svg", {">Nothing yet<"});
}

BOOST_AUTO_TEST_CASE(faults_are_reported) {
  const ScratchDir folder;
  const Mesh mesh = awkward_mesh();
  check_failed_write("a.svg", [&](const auto& file) { write_mesh_picture(file, mesh); });
  check_failed_write("a.png", [&](const auto& file) { write_plot(file, {}); });
  BOOST_CHECK_THROW(write_mesh_picture(folder.path() / "a.jpg", mesh), InputError);
  BOOST_CHECK_THROW(write_mesh_picture(folder.path() / "a.png", mesh, {.zoom = Box{}}), InputError);
  BOOST_CHECK_THROW(make_raster(unit_box, 100'000), InputError);
  BOOST_CHECK_THROW(write_field_picture(folder.path() / "a.png", mesh, {unit_box, 2, 2}),
                    InputError);
  BOOST_TEST(std::filesystem::is_empty(folder.path()));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
