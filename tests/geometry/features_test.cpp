#include "reading.hpp"

namespace kerf::test {
namespace {

const std::string wkt_square = "POLYGON ((0 0, 0 2, 2 2, 2 0, 0 0))";
const std::string json_square =
    R"({"type": "Polygon", "coordinates": [[[0, 0], [0, 2], [2, 2], [2, 0], [0, 0]]]})";

std::string repeated(std::string_view text, int times) {
  std::string all;
  for (int k = 0; k < times; ++k) {
    all += text;
  }
  return all;
}

} // namespace

BOOST_AUTO_TEST_SUITE(wkt_files)

BOOST_AUTO_TEST_CASE(every_form_of_polygon) {
  check_reads("a.WKT", "polygon((0 0,0\t2,\n2e0 2,2 0,2 0,0 0))", 4);
  check_reads("a.wkt", "POLYGON ((0 0 7, 0 2 7, 2 2 7, 2 0 7, 0 0 7))", 4);
  check_reads("a.wkt", "SRID=4326;POLYGON ZM ((0 0 1 2, 0 2 1 2, 2 2 1 2, 0 0 1 2));", 2);
  check_reads(
      "a.wkt",
      "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (2 2, 1 1, 3 1, 2 2), (2 2, 2 2, 1 3, 3 3, 2 2))", 14);
  check_reads("a.wkt", "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), EMPTY, ((5 0, 6 0, 5 1, 5 0)))", 1);
  check_reads("a.wkt", wkt_square + "\n\nPOLYGON ((2 0, 3 0, 2 2, 2 0))\nPOLYGON EMPTY", 5);
  check_reads("a.wkt", "Polygon (draft) of 2019\n# POINT (1 2)\n" + wkt_square + "\nThe end.", 4);
  check_reads("a.wkt", "LINESTRING (0 0, 2 0, 2 2, 0 0)", 2);
  check_reads("a.wkt", "GEOMETRYCOLLECTION (MULTIPOINT ((1 1), (2 2)), " + wkt_square + ")", 4,
              "points");
  check_reads("a.wkt", wkt_square + "\nLINESTRING (0 0, 5 5)", 4, "line 2: lines are skipped");
  check_reads("a.csv", "WKT,name\n\"" + wkt_square + "\",lake\n", 4);
  check_reads("a.txt", wkt_square, 4);
}

BOOST_AUTO_TEST_CASE(faults_are_refused_with_their_line) {
  check_refuses("a.wkt", "\nPOLYGON ((0 0, 1 0, 1 1, 0 1))", "line 2: the outline does not close");
  check_refuses("a.wkt", "POLYGON ((0 0,\n1 nan, 1 1, 0 0))", "line 2");
  check_refuses("a.wkt", "POLYGON ((0 0, 1 0 1 1, 0 1, 0 0))", "4 ordinates");
  check_refuses("a.wkt", "POLYGON ((0 0, 1,5 0, 1 1, 0 0))", "1 ordinates");
  check_refuses("a.wkt", "POLYGON ((0 0, 1 0, 1 1", "end of the file");
  check_refuses("a.wkt", wkt_square + "\nPOLYGN ((5 0, 6 0, 5 1, 5 0))", "line 2");
  check_refuses("a.wkt", wkt_square + ", (1 1, 1.5 1, 1 1.5, 1 1))", "outside any geometry");
  check_refuses("a.wkt", "CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", "CURVEPOLYGON");
  check_refuses("a.wkt", "LINESTRING (0 0, 2 0, 2 2)", "does not close");
  check_refuses("a.wkt", "POLYGON ((" + repeated(",,,,,,,,,,", 1'000'001),
                "more than 10000000 points");
  check_refuses("a.wkt", "POLYGON EMPTY", "no polygon");
  check_refuses("a.wkt", repeated("GEOMETRYCOLLECTION(", 100'000), "64 deep");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(geojson_files)

BOOST_AUTO_TEST_CASE(every_form_of_polygon) {
  check_reads("a.GeoJSON", json_square, 4);
  check_reads("export", "Title\n" + json_square + "\nProse.", 4);
  check_reads("a.json", "[" + json_square + "]", 4);
  check_reads("a.json", R"({"Type": "MULTIPOLYGON", "Coordinates": [
    [[[-4,0,9],[0,0,9],[0,4,9],[-4,4,9],[-4,0,9]], [[-2,1],[-1,1],[-1,2],[-2,1]]],
    [[[0,0],[1,0],[0,4],[0,0]]]]})",
              17.5);
  check_reads("a.json",
              R"({"type": "FeatureCollection", "features": [
    {"type": "Feature", "geometry": null, "properties": {"note": "a \" } ["}},
    {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 1]}},
    {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": [)" +
                  json_square + "]}}]}",
              4, "features[1].geometry: points are skipped");
  check_reads(
      "a.json",
      json_square + "\n" + R"({"type":"Polygon","coordinates":[[[5,0],[6,0],[5,2],[5,0]]]})", 5);
  check_reads("a.json", R"({"type":"LineString","coordinates":[[5,0],[6,0],[5,2],[5,0]]})", 1);
}

BOOST_AUTO_TEST_CASE(faults_are_refused_with_their_place) {
  const auto polygon = [](const std::string& ring) {
    return "\n{\"type\": \"Polygon\",\n\"coordinates\": [[[0,0]," + ring + "]]}";
  };
  check_refuses("a.json", polygon("[1,0],[1,1],[0,1]"),
                "coordinates[0]: the outline does not close");
  check_refuses("a.json", polygon("[1,NaN],[1,1],[0,0]"), "line 3");
  check_refuses("a.json", polygon("[1,1e999],[1,1],[0,0]"), "line 3");
  check_refuses("a.json", polygon("[1,null],[1,1],[0,0]"), "coordinates[0][1]");
  check_refuses("a.json", json_square.substr(0, 50), "end of input");
  check_refuses("a.json", json_square + ", " + json_square, "outside any JSON object");
  check_refuses("a.json", R"({"type": "Topology"})", "\"Topology\" is not a type");
  check_refuses("a.json", R"({"type": "Polygon"})", "\"coordinates\"");
  check_refuses("a.json", "{\"a\":" + repeated("[", 100'000), "64 deep");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
