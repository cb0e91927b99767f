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

BOOST_AUTO_TEST_CASE(reported_faults_give_their_areas, needs_shared()) {
  std::ifstream table(shared_dir() / "faults/expected.tsv");
  int files = 0;
  for (std::string row; std::getline(table, row);) {
    const std::size_t tab = row.find('\t');
    if (row.at(tab + 1) >= '0' && row.at(tab + 1) <= '9') {
      BOOST_TEST_INFO_SCOPE(row);
      BOOST_TEST(Reading(shared_dir() / "faults" / row.substr(0, tab)).area ==
                     std::stod(row.substr(tab + 1)),
                 boost::test_tools::tolerance(1e-6));
      ++files;
    }
  }
  BOOST_TEST(files >= 20);
}

} // namespace kerf::test
