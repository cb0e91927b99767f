#include "expect.hpp"
#include "support/shared.hpp"

#include <kerf/geometry/read.hpp>

#include <sstream>

namespace kerf::test {
namespace {

std::filesystem::path real_geometry() { return shared_dir() / "geometry"; }

void expect_file_area(const std::string& name, double area) {
  const Outline outline = read_geometry(real_geometry() / name);
  const Box box = bounds(outline);
  const Vector margin = 0.03 * (box.upper - box.lower);
  const Grid grid{box.lower - margin, box.upper + margin, {37, 29}};
  const double tolerance = 1e-5 * norm(margin);
  const MeshSummary inside = sound_summary(grid, {{"file", Role::fluid, outline, {}, tolerance}});
  const bool has_curves = std::holds_alternative<Drawing>(outline);
  BOOST_TEST(std::abs(inside.area - area) <=
             1e-11 * area + (has_curves ? tolerance * inside.wall_length : 0));

  const Mesh outside = make_mesh(grid, {{"file", Role::solid, outline, {}, tolerance}});
  BOOST_TEST(check_mesh(outside).empty());
  BOOST_TEST(inside.area + summarize(outside).area ==
                 37 * 29 * outside.spacing().x * outside.spacing().y,
             within(1e-14));
}

} // namespace

BOOST_AUTO_TEST_SUITE(real_files, needs_shared())

BOOST_AUTO_TEST_CASE(each_meshes_to_its_area) {
  std::ifstream table(real_geometry() / "files.tsv");
  std::string line;
  std::getline(table, line);
  int files = 0;
  for (; std::getline(table, line); ++files) {
    std::string name;
    double area = 0;
    std::istringstream(line) >> name >> area;
    BOOST_TEST_CONTEXT(name) {
      if (name == "naca23021_placeholders.dat") { // some of its numbers are missing
        expect_words(error_from([&] { expect_file_area(name, area); }), "line 20");
      } else {
        expect_file_area(name, area);
      }
    }
  }
  BOOST_TEST(files >= 18);
}

BOOST_AUTO_TEST_CASE(the_airfoil_is_a_hard_case) {
  const Grid grid{{-0.5, -0.53125}, {1.5, 0.46875}, {32, 16}};
  const MeshSummary summary =
      sound_summary(grid, {solid(read_geometry(real_geometry() / "naca0012_blunt.dat"))});
  BOOST_TEST(summary.area == 1.91790509765295, within(1e-14));
  BOOST_TEST(summary.cells == 506U);
  BOOST_TEST(summary.wall_length == 2.041393825604111, within(1e-14));
}

BOOST_AUTO_TEST_CASE(a_decimal_lattice_meets_its_grid_exactly) {
  const Mesh mesh = make_mesh({{1200, 1188.8}, {1378, 1396.8}, {445, 520}},
                              {fluid(read_geometry(real_geometry() / "uk_lattice.wkt"))});
  BOOST_TEST(check_mesh(mesh).empty());
  BOOST_TEST(summarize(mesh).area == 13928.77, within(1e-14));
  BOOST_TEST(summarize(mesh).min_fraction > 1e-6);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
