#include "reading.hpp"
#include "support/shared.hpp"

#include <sstream>

namespace kerf::test {

BOOST_AUTO_TEST_CASE(real_files_give_their_areas_and_bounds, needs_shared()) {
  std::ifstream table(shared_dir() / "geometry/files.tsv");
  std::string row;
  BOOST_REQUIRE(std::getline(table, row));
  while (std::getline(table, row)) {
    std::istringstream cells(row);
    std::string name;
    double area = 0;
    cells >> name >> area;
    BOOST_TEST_INFO_SCOPE(name);
    const auto file = shared_dir() / "geometry" / name;
    if (name == "naca23021_placeholders.dat") {
      check_mentions(refusal([&] { read_geometry(file); }), "line 20");
      continue;
    }
    const Reading reading(file);
    const bool curved = std::holds_alternative<Drawing>(reading.outline);
    BOOST_TEST(reading.area == area, boost::test_tools::tolerance(curved ? 2e-7 : 1e-11));
    BOOST_TEST(reading.warnings.empty() == (name != "e850_lednicer_wrong_counts.dat"),
               reading.warnings);
    if (Box box; cells >> box.lower.x >> box.lower.y >> box.upper.x >> box.upper.y) {
      BOOST_TEST((reading.box.lower == box.lower && reading.box.upper == box.upper));
    }
  }
}

} // namespace kerf::test
