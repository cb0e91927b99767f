#include "reading.hpp"

#include <fmt/format.h>

namespace kerf::test {
namespace {

// A lens of area 0.12, in parts.
const std::string upper_surface = "1 0\n0.8 0.05\n0.6 0.1\n0.4 0.1\n0.2 0.05\n";
const std::string lower_surface = "0 0\n0.2 -0.05\n0.4 -0.1\n0.6 -0.1\n0.8 -0.05\n1 0\n";
const std::string upper_from_nose = "0 0\n0.2 0.05\n0.4 0.1\n0.6 0.1\n0.8 0.05\n1 0\n";
const std::string lens = upper_surface + lower_surface;
// With a blunt trailing edge.
const std::string flap = "1.6 0.005\n1.4 0.04\n1.1 0\n1.4 -0.04\n1.6 -0.005\n";
constexpr double lens_area = 0.12;
constexpr double flap_area = 0.012 + 0.009;

} // namespace

BOOST_AUTO_TEST_SUITE(airfoils)

BOOST_AUTO_TEST_CASE(titles_and_prose_are_passed_over) {
  for (const char* title : {"", "By D. LEDNICER\n", "NACA 64A-010 10.0%\n", "2412\n", "RAF 6.5\n",
                            "# Gap 2.95 1.27\n# 30 30\n", "Wing\n\nsecond title\n",
                            "Lens\nx/c y/c\n", "Blade\n-5.0 5.0 -5.0 5.0\n"}) {
    check_reads("a.dat", title + lens, lens_area);
  }
  check_reads("a.dat", lens + "\nMeant for 2 m gliders of the\nthird kind.\n", lens_area);
  check_reads("a.dat", lens + "https://example.org/foil.html", lens_area);
  check_reads("a.dat", lens + "\n12 percent thick\n", lens_area, "line 13");
}

BOOST_AUTO_TEST_CASE(numbers_in_any_spelling) {
  check_reads("a.dat", "1.0D+00\t0.0d0\n+.0\t5.0E-01\n0.\t-.5\n", 0.5);
  check_reads("a.dat", "1.00000 0.00000\n0.00000 0.50000\n0.00000-0.50000\n", 0.5);
  check_reads("a.dat", "1,0 0,0\n0,0 0,5\n0,0 -0,5\n", 0.5);
  check_reads("a.dat", "1\u00A00\n0\t 0.5 ! top\n0 \u22120.5\n", 0.5);
  check_reads("a.dat", "1 0;\n0 0.5;\n0 -0.5;\n", 0.5);
  const Reading hard("a.dat", "0 0\n9007199254740993.0000001 0\n0 2.2250738585072011e-308\n");
  BOOST_TEST(hard.box.upper.x == 9007199254740994.0);
  BOOST_TEST(hard.box.upper.y == 2.2250738585072011e-308);
}

BOOST_AUTO_TEST_CASE(lednicer_order_is_known_by_its_points) {
  check_reads("a.dat", "L\n6. 6.\n\n" + upper_from_nose + "\n" + lower_surface, lens_area);
  check_reads("a.dat", "L\n6 6\n" + upper_from_nose + lower_surface, lens_area);
  check_reads("a.dat", upper_from_nose + "\n" + lower_surface, lens_area);
  check_reads("a.dat", "L\n5 7\n\n" + upper_from_nose + "\n" + lower_surface, lens_area,
              "line 2: the counts are 5 and 7");
  check_reads("a.dat", "Selig with counts\n5 6\n" + lens, lens_area);
}

BOOST_AUTO_TEST_CASE(elements_are_told_from_surfaces) {
  for (const char* mark : {"999.0 999.0\n", "9.990000000000000000e+02 9.99e2\n", "9999.9 9999.9\n",
                           "# Flap\n", "\n", "Element 2\n"}) {
    check_reads("a.dat", fmt::format("{}{}{}", lens, mark, flap), lens_area + flap_area);
    check_reads("a.dat", fmt::format("{}{}{}", flap, mark, lens), lens_area + flap_area);
  }
  check_reads("a.dat", upper_surface + "# lower\n" + lower_surface, lens_area);
  check_reads("a.dat", upper_surface + "0 0\n\n" + lower_surface, lens_area);
  check_reads("a.dat", "0 0\n\n2 0\n\n2 1\n\n0 1\n", 2);
  check_reads("a.dat", "900 900\n999 900\n999 999\n900 999\n", 99 * 99);
}

BOOST_AUTO_TEST_CASE(damage_is_refused_with_its_line) {
  for (const char* row : {"0.1 ......", "0.1 (0.0022)", "0.1 nan", "NaN 0.1", "0.1 1e999", "0.1",
                          "O.1 0.02", "0.1 0.02 0.3", "0.1 0.0.2", "0.1 0.02x"}) {
    check_refuses("a.dat", fmt::format("T\n{}{}\n{}", upper_surface, row, lower_surface), "line 7");
  }
  check_refuses("a.dat", lens + "0.9", "line 12");
  check_reads("a.dat", "T\n1.0 ......\n" + lens, lens_area, "line 2");
  check_refuses("a.dat", "1 0\n.9 .02\n.8 .04\n.7 .05\n.6 .06\n.5 .07\n.4 .07\n.3 .07\n.2 .06\n",
                "does not close");
  check_refuses("a.dat", "Only words\n", "no line holds");
  check_refuses("a.dat", " \n", "empty");
  check_refuses("a.dat", "999 999\n", "no element");
  check_refuses("a.dat", "0 0\n1 1\n2 2\n", "no area");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(csv_files)

BOOST_AUTO_TEST_CASE(as_spreadsheets_save_them) {
  for (const char* text : {
           "0,0\n2.5,0\n0,1\n",
           "0, 0\n2.5, 0\n0, 1",
           "0,0,\n2.5,0,\n2.5,0,\n0,1,\n0,0,\n,,\n",
           "Outline,,\n\nX (mm),Y (mm)\n0,0\n2.5,0\n0,1\n",
           "sep=;\nx;y\n0;0\n2,5;0\n0;1\n",
           "\"x\",\"y\"\n\"0\",\"0\"\n\"2,5\",\"0\"\n\"0\",\"1\"\n",
           "0\t0\n2,5\t0\n0\t1\n",
           "0,0,7\n2.5,0,7\n0,1,7\n",
           "0,7,0\n2.5,7,0\n0,7,1\n",
           "name,Latitude,Longitude\n\"a, b\",0,0\nc,0,2.5\n,1,0\n",
           ",x,y\n0,0,0\n1,2.5,0\n2,0,1\n",
           "# y x\n0 0\n0 2.5\n1 0\n",
       }) {
    check_reads("a.CSV", text, 1.25);
    BOOST_TEST(Reading("a.csv", text).box.upper.x == 2.5, text);
  }
  check_reads("a.csv", "Chord(mm),100\nX(mm),Y(mm)\n0,0\n2.5,0\n0,1\n,\nCamber line,\n0,0\n1,0.1\n",
              1.25, "camber");
  check_reads("a.csv", "1,0,0\n2,2.5,0\n3,0,1\n", 1.25, "number the points");
  check_reads("a.csv", "x,y,z\n0,0,1\n2.5,0,2\n0,1,4\n", 1.25, "z varies");
}

BOOST_AUTO_TEST_CASE(loops_nest) {
  const std::string outer = "0,0\n9,0\n9,9\n0,9\n0,0\n";
  const std::string hole = "1,1\n5,1\n5,5\n1,5\n1,1\n";
  check_reads("a.csv", hole + "\n" + outer + "\n2,2\n3,2\n3,3\n2,3\n2,2\n", 81 - 16 + 1);
  check_reads("a.csv", outer + hole, 81 - 16);
  check_reads("a.csv", outer + "\n0,0\n2,1\n1,2\n0,0\n", 81 - 1.5);
  check_reads("a.csv", outer + "\n9,0\n10,0\n10,9\n9,9\n9,0\n", 90);
  check_reads("a.csv", outer + "\n" + outer, 81, "twice");
  check_reads("a.csv", "ring,x,y\na,0,0\na,9,0\na,0,9\nb,1,1\nb,2,1\nb,1,2\n", 40);
  check_reads("a.csv", "0,0\n1,0\n0,1\n\n7,0\n8,0\n7,1\n", 1, "line 5");
  check_refuses("a.csv", outer + "\n8,1\n11,1\n11,2\n8,2\n8,1\n", "cross near (9, 1)");
}

BOOST_AUTO_TEST_CASE(what_is_ambiguous_is_refused) {
  check_refuses("a.csv", "0,0,0,0\n2,5,0,0\n0,0,1,0\n", "decimal commas");
  check_refuses("a.csv", "x,y\n0,0\n2,5,0\n0,1\n1,1\n", "line 3");
  check_refuses("a.csv", "0;0\n2,5;0\n0;1.5\n", "one decimal mark");
  check_refuses("a.csv", "0,0\n\"1,250\",0\n0,1\n", "thousands");
  check_refuses("a.csv", "0,0,1\n2.5,0,2\n0,1,4\n", "three columns");
  check_refuses("a.csv", "x,y\n0,0\n2,\n2,2\n0,1\n", "line 3");
  check_refuses("a.csv", "x,y\n0,0\n,2\n2,2\n0,1\n", "line 3");
  check_refuses("a.csv", "0,0\n#N/A,2\n2,2\n0,1\n", "line 2");
  check_refuses("a.csv", "0,0\n1,0\n1,1\n0,1\n\n1.5,0\n3,0\n3,1\n", "line 6");
  for (const char* row : {"n/a,1", ",1", "#DIV/0!,1", "about 2,1", "NA,NA", "\"1,250.5\",1"}) {
    check_refuses("a.csv", fmt::format("x,y\n{}\n0,0\n2,2\n0,1\n", row), "line 2");
    check_refuses("a.csv", fmt::format("0,0\n{}\n2,2\n0,1\n", row), "line 2");
    check_reads("a.csv", fmt::format("{}\n0,0\n2,2\n0,1\n", row), 1, "line 1");
  }
  check_refuses("a.csv", "0,5;0,25\n1.250,5;0,25\n1.250,5;8,5\n0,5;8,5\n", "line 2");
  check_refuses("a.csv", "0,5,0,7\n0,0\n2,2\n0,1\n", "decimal commas");
  check_refuses("a.xlsx", "PK", "save the sheet as CSV");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
