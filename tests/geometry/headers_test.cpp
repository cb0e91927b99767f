#include "reading.hpp"

namespace kerf::test {
namespace {

const std::string kite = "1 0.01\n0.8 0.05\n0.6 0.1\n0.4 0.1\n0.2 0.05\n0 0\n0.2 -0.05\n0.4 "
                         "-0.1\n0.6 -0.1\n0.8 -0.05\n1 -0.01\n";
constexpr double kite_area = 0.122;

} // namespace

BOOST_AUTO_TEST_SUITE(headers)

BOOST_AUTO_TEST_CASE(openfast_starts_with_a_reference_point) {
  const std::string pairs = "! x/c y/c\n0.3 0\n! shape\n" + kite;
  check_reads("a.txt", "12 NumCoords ! with the reference\n" + pairs, kite_area);
  check_reads("a.dat",
              "! polar\n\"DEFAULT\" InterpOrd\n1 NonDimArea\n12\tnumcoords\n" + pairs +
                  "\"none\" BL_file\n1 NumTabs\n-180 0 0.1 0\n",
              kite_area);
  check_reads("a.txt", "11 NumCoords\n" + pairs, kite_area, "but 12 pairs follow");
  check_refuses("a.dat", "1 NonDimArea\n@\"b.txt\" NumCoords\n0 1\n1 2\n3 1\n",
                "\"b.txt\"; read that");
  check_refuses("a.dat", "0 NumCoords\n1 NumTabs\n0 1\n1 2\n3 1\n", "no outline");
  check_refuses("a.txt", "12 NumCoords\n0.3 0\n1 0\n0.5 x\n" + kite, "line 4");
}

BOOST_AUTO_TEST_CASE(delft3d_blocks_start_with_their_counts) {
  const std::string lake = "* made by hand\nlake\n  4  2\n20 20\n26 20\n26 25\n20 25\n";
  for (const char* name : {"a.pol", "a.LDB", "a.txt", "a.dat"}) {
    check_reads(name, lake, 30);
    check_reads(name, lake + "17\n3 3\n21 21 -4\n23 21 -5\n21 22 -9\n", 29);
  }
  check_reads("a.ldb", "L\n7 2\n0 0\n2 0\n0 2\n999.999 999.999\n5 0\n6 0\n5 2\n", 3);
  check_reads("a.ldb", "north\n3 2\n0 0\n0 2\n3 2\nsouth\n3 2\n3 2\n3 0\n0 0\n", 6);
  check_reads("a.pol", lake + "weir\n2 2\n0 0\n1 1\n", 30, "line 10");
  check_refuses("a.pol", "lake\n5 2\n20 20\n26 20\n26 25\n20 25\n", "announces 5 rows");
  check_refuses("a.pol", "lake\n3 2\n20 20\n26 20\n26 25\n20 25\n", "line 6");
  check_reads("a.txt", "x y\n3 2\n0 2\n0 0\n3 0\n", 6);
  check_reads("a.txt", "plate\n3 2\n0 2\n0 0\n3 0\n", 3, "rows and columns");
  check_reads("a.pol", "0 0\n3 0\n3 2\n", 3);
}

BOOST_AUTO_TEST_CASE(counts_and_numeric_titles_are_no_vertices) {
  for (const char* name : {"a.dat", "a.csv"}) {
    check_reads(name, "11 2\n" + kite, kite_area);
    check_reads(name, "1 11\n" + kite, kite_area);
    check_reads(name, "64 210\n" + kite, kite_area, "taken as a title");
    check_reads(name, "5 1\n40 40\n44 40\n44 43\n40 43\n40 40\n", 12);
    check_mentions(Reading(name, "0.25 0\n" + kite).warnings,
                   "line 1: (0.25, 0) is out of character");
    check_reads(name, "#0.25 0\n" + kite, kite_area);
  }
  // The second corner is visited twice.
  check_reads("a.csv", "-9,0\n0,0\n1,-1\n2,0\n1,1\n0,0\n-9,2\n", 11);
  // The apex of a horn is a corner, however far from the mouth.
  check_reads("a.csv", "0,0\n10,-1\n10,-0.5\n10,0\n10,0.5\n10,1\n", 10, "is used");
}

BOOST_AUTO_TEST_CASE(ordinary_titles_and_notes_get_no_warning) {
  for (const char* title : {"XY 7\n", "E 387\n", "k 1.5\n", "20-32C FOIL\n", "Wing\nRe 2.5\n"}) {
    check_reads("a.dat", title + kite, kite_area);
  }
  for (const char* note :
       {"Thickness: 10.5 %\n", "\n03/04/2011 revised\n", "\n30 years old and still in use\n"}) {
    check_reads("a.dat", kite + note, kite_area);
  }
  check_reads("a.dat", "T\nl.0 0.02\n" + kite, kite_area, "line 2");
}

BOOST_AUTO_TEST_CASE(the_defaults_of_other_programs) {
  check_reads("a.csv", ",0,1\n0,5,5\n1,8,5\n2,5,9\n", 6);
  check_reads("a.csv", "0,1\n5.0,5.0\n8.0,5.0\n5.0,9.0\n", 6);
  check_reads("a.csv", "0,1\n0,0\n4,0\n", 2, "pandas");
  check_reads("a.csv", "0,1\n0,0\n4,0\n0,1\n", 2);
  check_reads(
      "a.csv",
      "\"u_X\",\"u_Y\",\"Points_0\",\"Points_1\",\"Points_2\"\n1,7,5,5,0\n2,3,8,5,0\n4,1,5,9,0\n",
      6);
  check_reads("a.csv", "Points:0,Points:1,Points:2\n5,1,5\n8,1,5\n5,1,9\n", 6);
  check_reads("a.csv", "x,y,x_error,y_error\n5,5,1,1\n8,5,2,1\n5,9,1,3\n", 6);
  check_reads("a.csv", "top,,bottom,\nX,Y,X,Y\n0,0,4,0\n1,1,2,-1\n3,1,0,0\n4,0,,\n", 5);
  check_reads("a.csv", "a,,b,\nX,Y,X,Y\n0,0,7,0\n2,0,9,0\n0,2,9,2\n,,7,2\n", 6);
  for (const char* header : {"x upper lower\n", "x/c y_u y_l\n", "X Y1 Y2\n"}) {
    check_reads("a.dat", header + std::string("0 0 0\n1 1 -0.5\n3 1 -0.2\n4 0 0\n"), 4.05);
  }
  check_refuses("a.dat", "0 0 0\n1 1 -0.5\n3 1 -0.2\n4 0 0\n", "x, upper and lower");
  check_reads("a.csv", "x,y\n0,0\n1,1\n3,1\n4,0\n0,0\n2,-1\n4,0\n", 5);
}

BOOST_AUTO_TEST_CASE(loops_are_told_apart) {
  const auto rows = [](const std::string& a, const std::string& b) {
    return a + ",4,0\n" + a + ",4,3\n" + a + ",0,3\n" + a + ",0,0\n" + b + ",0,-1\n" + b +
           ",0,-2\n" + b + ",4,-2\n" + b + ",4,-1\n";
  };
  check_reads("a.csv", "fid,x,y\n" + rows("1", "2"), 16);
  check_reads("a.csv", "room,x,y\n" + rows("hall", "porch"), 16, "\"room\"");
  check_reads("a.csv", rows("1", "2"), 16, "new loop");
  check_reads("a.csv", "surface,x,y\n" + rows("upper", "lower"), 20);
  check_reads("a.csv", "id,x,y\n?,0,0\n1,2,0\n1,2,2\n1,1,2\n1,0,2\n", 4, "column is ignored");
  check_refuses("a.csv", "id,x,y\n1,0,\n2,3,\n3,1,\n", "line 2: the row has no value");
  check_reads("a.csv", "tag,x,y\na,0,0\na,2,0\nb,2,2\nb,0,2\n", 4);
  check_reads("a.csv", "0,0\n4,0\n0,4\nnan,NaN\n1,1\n2,1\n1,2\nNaN,NaN\n", 7.5);
  check_reads("a.csv", ",x,y\n0,0,0\n1,4,0\n2,0,4\n3,,\n4,1,1\n5,2,1\n6,1,2\n", 7.5);
  for (const char* last : {"d,(1),2", "d,1,", "d,1 m,2 m"}) {
    check_refuses("a.csv", std::string("name,x,y\na,0,0\nb,3,0\nc,3,2\n") + last, "line 5");
  }
}

BOOST_AUTO_TEST_CASE(a_table_with_wkt_is_read_by_its_columns) {
  const std::string one = "POLYGON ((0 0, 2 0, 0 2, 0 0))";
  const std::string two = "POLYGON ((5 0, 7 0, 5 2, 5 0))";
  check_reads("a.csv",
              "name,wkt,seen\n#1,\"" + one + "\",2020-05-06 07:08:09\n\"a \"\"b\"\"\n1 2 3\",\"" +
                  two + "\",\n",
              4);
  check_reads("a.csv", "id;geom\n#1;SRID=3857;" + one + "\n#2;" + two + "\n", 4);
  check_reads("a.tsv", one + "\t1 2 3\n" + two + "\t4 5 6\n", 4);
  check_reads("a.csv", "hull,geometry\n\"" + one + "\",\"POLYGON ((0 0, 1 0, 0 1, 0 0))\"\n", 0.5,
              "column 1");
  check_reads("a.csv", "wkt,id\n\"" + one + "\",1\n0103000000,2\n", 2, "line 3");
  check_refuses("a.csv", "wkt,id\n\"" + one + "\",1\n\"POLYGN ((5 0, 7 0, 5 2, 5 0))\",2\n",
                "line 3");
  check_reads("a.csv", "wkt,id\nunknown,1\n\"" + one + "\",2\n", 2, "line 2");
  check_reads("a.wkt", "MULTIPOINT ((1 1), EMPTY)\n" + one, 2, "points");
  check_reads("a.json", R"({"type": "Feature", "properties": {"a": [NaN, -Infinity], "NaN": 1},
    "geometry": {"type": "Polygon", "coordinates": [[[0,0],[2,0],[0,2],[0,0]]]}})",
              2);
}

BOOST_AUTO_TEST_CASE(other_formats_are_named) {
  for (const char* name : {"a.geo", "a.txt"}) {
    check_refuses(name, "lc = 0.1;\nPoint(1) = {0, 0, 0, lc};\n", "Gmsh script");
  }
  check_refuses("a", "$MeshFormat\n2.2 0 8\n", "Gmsh mesh");
  check_refuses("a.p21", "ISO-10303-21;\nHEADER;\n", "STEP model cannot be read; export a section");
  check_refuses("a.dat", "solid part\n facet normal 0 0 1\n", "STL");
  check_refuses("a.STL", std::string(84, '\1'), "STL");
  check_refuses("a.xml", "<?xml version=\"1.0\"?>\n<kml>\n0,0,0\n1,0,0\n0,1,0\n</kml>",
                "KML map cannot be read; export it as GeoJSON");
  check_reads("a.geo", "solid wing\n0 0\n2 0\n0 2\n", 2);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
