#include "reading.hpp"

#include <kerf/geometry/data_grid.hpp>

#include <fmt/format.h>

#include <bit>
#include <limits>

namespace kerf::test {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();
constexpr Box map_box{{0, 0}, {8, 4}};

DataGrid grid_from(std::string_view bytes, DataGridOptions options = {}) {
  options.default_extent = map_box;
  return read_data_grid(ScratchDir().write("depth.dat", bytes), options);
}

/// The file must give these values, from the top left, on this extent.
void check_grid_file(std::string_view bytes, const ValueMatrix& expected,
                     const Box& extent = map_box, const DataGridOptions& options = {}) {
  BOOST_TEST_CONTEXT(bytes) {
    BOOST_TEST(refusal([&] {
                 BOOST_TEST(grid_from(bytes, options).digest() ==
                            DataGrid("", expected, extent).digest());
               }) == "(accepted)");
  }
}

void check_grid_refusal(std::string_view bytes, std::string_view cause,
                        const DataGridOptions& options = {}) {
  BOOST_TEST_CONTEXT(bytes) {
    const std::string message = refusal([&] { grid_from(bytes, options); });
    check_mentions(message, cause);
    check_mentions(message, "depth.dat: ");
  }
}

std::string npy_file(std::string_view type, std::string_view shape, std::string_view data,
                     bool fortran = false, char version = 1) {
  const std::string header = fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}  \n",
                                         type, fortran ? "True" : "False", shape);
  std::string length(version == 1 ? 2 : 4, '\0');
  length[0] = static_cast<char>(header.size());
  return std::string("\x93NUMPY") + version + '\0' + length + header + std::string(data);
}

template <class Number>
std::string packed(std::initializer_list<Number> values, std::endian order) {
  std::string bytes;
  for (const Number value : values) {
    auto own = std::bit_cast<std::array<char, sizeof(Number)>>(value);
    if (order != std::endian::native) {
      std::ranges::reverse(own);
    }
    bytes.append(own.begin(), own.end());
  }
  return bytes;
}

} // namespace

BOOST_AUTO_TEST_SUITE(data_grid_files)

BOOST_AUTO_TEST_CASE(esri_grids) {
  const ValueMatrix values{2, 3, {1, 2.5, missing, 4, 5, 6}};
  const Box box{{10, 20}, {16, 24}};
  check_grid_file("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -1\n1 "
                  "2.5 -1\n4 5 6\n",
                  values, box);
  check_grid_file("\xEF\xBB\xBFNROWS\t2\r\nNCOLS 3\r\nXLLCENTER 11\r\nYllCentre 21\r\nCELLSIZE "
                  "2,0\r\n\r\n 1 2,5\r\n-9999 4 5 6",
                  values, box);
  check_grid_file("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ndx 2\ndy 1\nnodata_value nan\n1 "
                  "2.5 nan\n4 5 6\n",
                  values, {{10, 20}, {16, 22}});
  check_grid_file("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nnodata_value "
                  "-3.4028234663852886e+38\n1 2.5 -3.40282e+38\n4 5 6\n",
                  values, box);
}

BOOST_AUTO_TEST_CASE(damaged_esri_grids) {
  const std::string origin = "xllcorner 0\nyllcorner 0\n";
  const std::string header = "ncols 3\nnrows 2\n" + origin + "cellsize 1\n";
  check_grid_refusal(header + "1 2 3\n4 5", "cut short: it has 5 values");
  check_grid_refusal(header + "1 2 3\n4 5 6 7", "line 7: there are more");
  check_grid_refusal(header + "1 2 3\n4 x 6", "line 7: \"x\" is not");
  check_grid_refusal(header + "1 2 3\n4 1e999 6", "\"1e999\" is not a finite");
  check_grid_refusal(header + "1 2\n3 4\n5 6\n", "swapped");
  check_grid_refusal(header + "xllcenter 1\n1 2 3 4 5 6", "either XLLCORNER or XLLCENTER");
  check_grid_refusal(header + "ncols 3\n", "line 6: ncols is given twice");
  check_grid_refusal(header + "rotation 3\n", "\"rotation\" is neither");
  check_grid_refusal("ncols 1\n" + origin + "cellsize 1\n1", "lacks NROWS");
  check_grid_refusal("ncols 1\nnrows 1\n" + origin + "cellsize -1\n1", "must be positive");
  check_grid_refusal("ncols 1.5\nnrows 1\n" + origin, "whole number");
  check_grid_refusal("ncols 90000\nnrows 90000\n" + origin, "more than the limit");
  check_grid_refusal(header + "1 2 3\n4 5 6", "own coordinates, so it takes no extent",
                     {.extent = map_box});
  check_grid_refusal(header + "1 2 3\n4 5 6", "takes no first_row",
                     {.first_row = FirstRow::bottom});
}

BOOST_AUTO_TEST_CASE(lists_of_points) {
  const ValueMatrix values{2, 2, {7, 8, 5, 6}};
  const Box box{{-1, -1}, {3, 3}};
  for (const char* text : {
           "0,0,5\n2,0,6\n0,2,7\n2,2,8\n",
           "x,y,depth,note\n0,0,5,checked\n2,0,6,\n0,2,7,again\n2,2,8,ok\n",
           "# x y c\n2 2 8\n0 0 5\n\n0 2 7\n2 0 6\n",
           "Survey of 2024\nx;y;depth\nm;m;m\n0,0;0;5;\n2;0;6;\n0;2;7;\n2;2;8,0;\n",
           "depth,Lat (deg),Lon (deg)\n5,0,0\n6,0,2\n,,\n7,2,0\n8,2,2\n",
           "# lat lon depth\n0 0 5\n0 2 6\n2 0 7\n2 2 8\n",
           "3,0,0,5\n1,2,0,6\n0,0,2,7\n2,2,2,8\n",
           " y x depth\n3 0 0 5\n1 0 2 6\n0 2 0 7\n2 2 2 8\n",
           "x,z,c\n0,0,5\n2,0,6\n0,2,7\n2,2,8\n",
           ",x,y,depth\n0,0,0,5\n1,2,0,6\n2,0,2,7\n3,2,2,8\n",
           " x y depth\n0 0 0 5\n1 2 0 6\n2 0 2 7\n3 2 2 8\n",
           ",0,1,2\n3,0,0,5\n1,2,0,6\n2,0,2,7\n0,2,2,8\n",
           "0,1,2\n0,0,5\n2,0,6\n0,2,7\n2,2,8\n",
           "0,0,0,5\n1,2,0,6\n2,0,2,7\n3,2,2,8\n",
           "0,0,5\n2.0000000000000004,0,6\n0,2,7\n2,2,8\n",
       }) {
    check_grid_file(text, values, box);
  }
  check_grid_file("0,1,2\n0,0,5\n1,0,6\n1,1,8\n", {2, 2, {2, 8, 5, 6}}, {{-0.5, -0.5}, {1.5, 1.5}});
  check_grid_file("x,y,h\n0,0,1\n2,0,2\n4,0,\n0,2,4\n4,2,6\n",
                  {2, 3, {4, missing, 6, 1, 2, missing}}, {{-1, -1}, {5, 3}});
  BOOST_TEST(grid_from("0 0 1\n1 0 2\n5 0 6\n0 1 1\n1 1 2\n5 1 6\n")({3, 0.5}) == 4);
}

BOOST_AUTO_TEST_CASE(matrices) {
  const ValueMatrix values{2, 4, {5.5, 2, 3, 4, 1.5, 6, 7, 8}};
  for (const char* text : {
           "5.5,2,3,4\n1.5,6,7,8\n",
           "Depth in metres\n  5.5  2  3  4\n  1.5  6  7  8\n",
           "5,5\t2\t3\t4\n1,5\t6\t7\t8\n",
           ",0,1,2,3\n0,5.5,2,3,4\n1,1.5,6,7,8\n",
           "V1 V2 V3 V4\n1 5.5 2 3 4\n2 1.5 6 7 8\n",
           " 0 1 2 3\n0 5.5 2 3 4\n1 1.5 6 7 8\n",
           "0,1,2,3\n5.5,2.0,3.0,4.0\n1.5,6.0,7.0,8.0\n",
           "0,5.5,2.0,3.0,4.0\n1,1.5,6.0,7.0,8.0\n",
           "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",5.5,2,3,4\n\"2\",1.5,6,7,8\n",
       }) {
    check_grid_file(text, values);
  }
  check_grid_file(
      ",,,\n,2,NaN,\n1,6,-99,\n",
      {3,
       4,
       {missing, missing, missing, missing, missing, 2, missing, missing, 1, 6, missing, missing}},
      map_box, {.no_data = -99});
  check_grid_file("1.5 6 7 8\n5.5 2 3 4\n", values, {{1, 1}, {2, 2}},
                  {.extent = Box{{1, 1}, {2, 2}}, .first_row = FirstRow::bottom});
  check_grid_file("0,1,2\n0,0,5\n1,0,6\n1,1,8\n", {4, 3, {0, 1, 2, 0, 0, 5, 1, 0, 6, 1, 1, 8}},
                  map_box, {.layout = TableLayout::matrix});
  check_grid_refusal("5.5,2,3,4,\n1.5,6,7,8,\n", "every line ends with a separator");
  check_grid_file("5.5,2,3,4,\n1.5,6,7,8,\n", values, map_box, {.layout = TableLayout::matrix});
  check_mentions(refusal([] { read_data_grid(ScratchDir().write("a.csv", "1,2\n3,4\n")); }),
                 "needs an extent");

  std::string wide;
  for (int k = 1; k <= 10'000; ++k) {
    wide += k % 5000 == 0 ? "7.5\n" : "7.5,";
  }
  BOOST_TEST(grid_from(wide).size()[0] == 5000U);
}

BOOST_AUTO_TEST_CASE(matrices_with_axes) {
  const ValueMatrix values{2, 3, {4, 5, 6, 1, 2, 3}};
  const Box box{{9, 19}, {15, 23}};
  check_grid_file("y,10,12,14\n20,1,2,3\n22,4,5,6\n", values, box);
  check_grid_file("x,22,20\n10,4,1\n12,5,2\n14,6,3\n", values, box);
  check_grid_file(",14,12,10\n20,3,2,1\n22,6,5,4\n", values, box, {.layout = TableLayout::axes});
  check_grid_refusal("y,10,14,12\n20,1,2,3\n22,4,5,6\n", "first row must rise or fall");
}

BOOST_AUTO_TEST_CASE(ambiguous_and_damaged_tables) {
  check_grid_refusal(",10,12,14\n20,1,2,3\n22,4,5,6\n", "layout = \"axes\"");
  check_grid_refusal("0,1,2,3\n5,2,3,4\n1,6,7,8\n", "as a header does");
  check_grid_refusal("0,5,2,3,4\n1,1,6,7,8\n", "as an index does");
  check_grid_refusal("0,1500\n10,1490\n20,1495\n", "profile");
  check_grid_refusal("z,y\n0,1500\n10,1490\n", "only one coordinate");
  check_grid_refusal("0,0,5,1\n2,0,6,1\n0,2,7,1\n2,2,8,1\n", "first two columns look like x and y");
  check_grid_refusal("0,2,0,2\n0,0,2,2\n5,6,7,8\n", "first two rows look like x and y");
  check_grid_refusal("x,y,c,rho\n0,0,5,1\n2,0,6,1\n0,2,7,1\n2,2,8,1\n", "there are 2");
  check_grid_refusal("5,1,2\n6,3,4\n7,5,6\n8,7,8\n", "do not make a lattice");
  check_grid_refusal("0,0,5\n2,0,6\n0,2,7\n2,2,8\n2,0,9\n",
                     "line 5: the point (2, 0) is there twice");
  check_grid_refusal("x,y,c\n0,0,5\n2,0,6\n0,2,7\n2,,8\n", "line 5: x or y is missing");
  check_grid_refusal("0,0,5\n2,0,6\n0,2,7\n2,2,8\n", "takes no extent", {.extent = map_box});
  check_grid_refusal("1,2,3,4\n5,6,7,8\n9,1", "line 3: there are 2 cells, and 4 in line 1");
  check_grid_refusal("1,2,x,4\n5,6,7,8\n", "line 1: \"x\" is not");
  check_grid_refusal("1o,2,3,4\n5,6,7,8\n", "line 1: \"1O\" is not a number");
  check_grid_refusal("1,2,3,4\n5,inf,7,8\n", "line 2: \"inf\" is not a finite");
  check_grid_refusal("1,480\t1,500\n1,490\t990\n", "decimals or thousands");
  check_grid_refusal("1,2,3,4\n,,,\n5,6,7,8\n", "line 2 has only empty cells");
  check_grid_refusal("4,0,0,5\n1,2,0,6\n7,0,2,7\n2,2,2,8\n3,4,2,8\n", "an index, x and y");
  check_grid_refusal("", "no table of numbers");
}

BOOST_AUTO_TEST_CASE(numpy_arrays) {
  using enum std::endian;
  const ValueMatrix values{2, 3, {1, -2, 3, 4, 5, 6}};
  check_grid_file(npy_file("'<f8'", "(2, 3)", packed<double>({1, -2, 3, 4, 5, 6}, little)), values);
  check_grid_file(npy_file("'>f4'", "(2L, 3L)", packed<float>({1, 4, -2, 5, 3, 6}, big), true, 2),
                  values);
  check_grid_file(
      npy_file("'>i2'", "(2, 3)", packed<std::int16_t>({1, -2, 3, 4, 5, 6}, big), false, 3),
      values);
  check_grid_file(npy_file("'<i8'", "(2, 3)", packed<std::int64_t>({1, -2, 3, 4, 5, 6}, little)),
                  values);
  check_grid_file(npy_file("'|u1'", "(1, 2)", "\xFE\x01"), {1, 2, {254, 1}});
  check_grid_file(npy_file("'<f2'", "(1, 3)", packed<std::uint16_t>({0xC100, 0x7E00, 1}, little)),
                  {1, 3, {-2.5, missing, 0x1p-24}});
  const std::string points = npy_file(
      "'|i1'", "(4, 3)", packed<std::int8_t>({0, 0, 5, 2, 0, 6, 0, 2, 7, 2, 2, 8}, little));
  check_grid_file(points, {2, 2, {7, 8, 5, 6}}, {{-1, -1}, {3, 3}});
  BOOST_TEST(grid_from(points, {.layout = TableLayout::matrix}).size()[1] == 4U);
}

BOOST_AUTO_TEST_CASE(damaged_and_foreign_arrays) {
  const std::string sound = npy_file("'|u1'", "(2, 2)", "abcd");
  for (std::size_t length = 6; length < sound.size(); ++length) {
    check_grid_refusal(sound.substr(0, length), "cut short");
  }
  check_grid_refusal(sound + "e", "too long");
  check_grid_refusal(npy_file("'|u1'", "(4,)", "abcd"), "two dimensions, but its shape is (4)");
  check_grid_refusal(npy_file("'|u1'", "(0, 4)", ""), "no values");
  check_grid_refusal(npy_file("'|u1'", "(4294967296, 4294967296)", ""), "more than the limit");
  check_grid_refusal(npy_file("'<c16'", "(1, 1)", ""), "astype(float)");
  check_grid_refusal(npy_file("[('a', '<f8')]", "(1, 1)", ""), "records");
  check_grid_refusal(npy_file("'|u1'", "(2, 2)", "abcd", false, 4), "version 4");
  check_grid_refusal(std::string_view("II*\0\x08", 5),
                     "GeoTIFF cannot be read; export it as an ESRI");
  check_grid_refusal("\x89HDF\r\n", "NetCDF");
  check_grid_refusal("PK\3\4", "numpy.save");
  check_mentions(refusal([] { read_data_grid("absent.asc"); }), "absent.asc: cannot read the file");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
