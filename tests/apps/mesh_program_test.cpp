#include <support/process.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace kerf::test {

constexpr std::string_view plate_case = R"([grid]
lower = [0, 0]
upper = [1, 1]
cells = [8, 8]

[[shape]]
name = "plate"
rectangle = { lower = [0, "35/64"], upper = [0.75, "37/64"] }
)";

constexpr std::string_view lens_shapes = R"(
[[shape]]
name = "floor"
role = "interface"
rectangle = { lower = [-1, -1], upper = [2, 0.25] }

[[shape]]
name = "lens"
role = "interface"
rectangle = { lower = [0.25, 0.125], upper = [0.5, 0.3125] }
)";

/// A folder with a case and a geometry file, in which kerf-mesh runs.
struct MeshFolder {
  MeshFolder() {
    std::ignore = dir.write("plate.toml", plate_case);
    std::ignore = dir.write("lens.toml", fmt::format("{}{}", plate_case, lens_shapes));
    std::ignore = dir.write("wedge.csv", "x,y\n-3,1\n1,1\n-3,2\n");
  }

  [[nodiscard]] Outcome mesh(Command arguments, std::optional<rlim_t> room = {}) const {
    arguments.insert(arguments.begin(), KERF_MESH);
    return run(arguments, {dir.path(), room});
  }

  [[nodiscard]] nlohmann::json report(Command arguments) const {
    arguments.emplace_back("--json");
    const Outcome outcome = mesh(arguments);
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
    return nlohmann::json::parse(outcome.out);
  }

  [[nodiscard]] std::string python(Command arguments) const {
    arguments.insert(arguments.begin(), KERF_PYTHON);
    const Outcome outcome = run(arguments, {dir.path()});
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
    return outcome.out;
  }

  void expect_refusal(const Command& arguments, std::string_view words, int status = 2) const {
    const Outcome outcome = mesh(arguments);
    BOOST_TEST(outcome.status == status,
               fmt::format("{}: {}", fmt::join(arguments, " "), outcome.status));
    BOOST_TEST(outcome.out.empty());
    BOOST_TEST(outcome.err.find(words) != std::string::npos,
               outcome.err << " should hold " << words);
  }

  ScratchDir dir;
};

BOOST_FIXTURE_TEST_SUITE(mesh_program, MeshFolder)

BOOST_AUTO_TEST_CASE(a_case_gives_the_json) {
  const auto found = report({"plate.toml", "--check"});
  BOOST_TEST(found["cells"] == 70);
  BOOST_TEST(found["area"] == 0.9765625);
  BOOST_TEST(found["wall_length"] == 1.53125);
  BOOST_TEST(found["boundaries"]["plate"] == 1.53125);
  BOOST_TEST(found["boundaries"]["left"] == 0.96875);
  BOOST_TEST(found["components"] == 1);
  BOOST_TEST(found["min_fraction"] == 0.375);
  BOOST_TEST(found["time_step_ratio"] == 0.375 * 2 / 1.375);
  BOOST_TEST(found["seconds"] > 0);
  BOOST_TEST(found["check"] == "passed");
  BOOST_TEST(report({"plate.toml", "--set", "grid.cells=[64,64]"})["cells"] == 4000);
}

BOOST_AUTO_TEST_CASE(the_report_tells_of_small_cells) {
  const Outcome outcome = mesh({"plate.toml", "--at", "0.1,0.52"});
  BOOST_TEST(outcome.status == 0);
  for (const char* words :
       {"70: 58 whole, 12 cut", "0.9765625", "about 1.833 times smaller",
        "0.25 to 0.5            12 ###", "cell 32 at 0.0625,0.5234375",
        "Cell 32, in column 0 and row 4", "boundary plate", "cell 24, fraction 1"}) {
    BOOST_TEST(outcome.out.find(words) != std::string::npos,
               outcome.out << " should hold " << words);
  }
}

BOOST_AUTO_TEST_CASE(a_geometry_file_gets_a_box) {
  for (const int cells : {1, 7, 200}) {
    const auto inside = report({"wedge.csv", "--cells", std::to_string(cells), "--role", "fluid"});
    BOOST_TEST(std::abs(inside["area"].get<double>() - 2) < 1e-15);
    BOOST_TEST(inside["boundaries"].size() == 1U);
    BOOST_TEST(std::abs(inside["boundaries"]["wedge"].get<double>() - 5 - std::sqrt(17)) < 1e-14);
    BOOST_TEST(inside["grid"]["cells"][0] == cells);
  }
  const auto outside = report({"wedge.csv", "--cells", "48", "--at", "-3.05,1.05"});
  BOOST_TEST(outside["grid"]["lower"] == nlohmann::json({-3.4, 0.6}));
  BOOST_TEST(outside["grid"]["upper"] == nlohmann::json({1.4, 2.4}));
  BOOST_TEST(std::abs(outside["area"].get<double>() - (4.8 * 1.8 - 2)) < 1e-14);
  BOOST_TEST(outside["at"][0]["faces"][1]["boundary"] == "wedge");
  BOOST_TEST(outside["at"][0]["faces"][3]["neighbour"] == outside["at"][0]["cell"].get<int>() - 1);

  std::filesystem::copy(dir.path() / "wedge.csv", dir.path() / "top.csv");
  BOOST_TEST(report({"top.csv", "--cells", "5"})["boundaries"].contains("top-shape"));
}

BOOST_AUTO_TEST_CASE(files_are_written_and_a_mesh_is_read_again) {
  auto made = report({"plate.toml", "-o", "m.h5", "-o", "m.vtu", "-o", "m.svg", "-o", "m.png"});
  BOOST_TEST(read_file(dir.path() / "m.png").starts_with("\x89PNG"));
  BOOST_TEST(read_file(dir.path() / "m.vtu").find("Name=\"fraction\"") != std::string::npos);
  auto again = report({"m.h5", "-o", "zoom.svg", "--zoom", "-0.1,0.5,0.2,0.7"});
  BOOST_TEST(read_file(dir.path() / "zoom.svg").find("<svg") != std::string::npos);
  made.erase("seconds");
  again.erase("seconds");
  BOOST_TEST(made == again);
}

BOOST_AUTO_TEST_CASE(regions_are_reported_if_there_are_several) {
  BOOST_TEST(!report({"plate.toml"}).contains("regions"));
  BOOST_TEST(mesh({"plate.toml"}).out.find("Regions") == std::string::npos);

  const auto found = report({"lens.toml", "--at", "0.3,0.2", "-o", "m.h5", "-o", "m.vtu"});
  BOOST_TEST(found["regions"].size() == 4U);
  BOOST_TEST(found["regions"][2] == nlohmann::json::parse(R"({"cells": 2, "area": 0.03125,
    "shapes": [{"position": 1, "name": "floor"}, {"position": 2, "name": "lens"}]})"));
  BOOST_TEST(found["at"][0]["region"] == 2);
  BOOST_TEST(report({"m.h5"})["regions"] == found["regions"]);
  BOOST_TEST(read_file(dir.path() / "m.vtu").find("Name=\"region\"") != std::string::npos);
  BOOST_TEST(mesh({"lens.toml"}).out.find("3 in lens              2 cells, area 0.015625") !=
             std::string::npos);
}

BOOST_AUTO_TEST_CASE(the_manuals_script_reads_a_mesh_file) {
  const std::string page = read_file(source_dir() / "docs/file-formats.md");
  const std::size_t start = page.find("import h5py");
  const std::string script = page.substr(start, page.find("```", start) - start);
  // The uncut grid has 112 inner faces, and the plate splits 6 of them.
  std::ignore = report({"plate.toml", "-o", "mesh.h5"});
  BOOST_TEST(python({"-c", script}) == "70 cells, 118 inner faces, area 0.9765625\n");
  std::ignore = report({"plate.toml", "-o", "mesh.h5", "--set", "grid.cells=[1,8]", "--set",
                        "grid.periodic=[true,true]"});
  BOOST_TEST(python({"-c", script}) == "8 cells, 17 inner faces, area 0.9765625\n");
}

BOOST_AUTO_TEST_CASE(an_edited_mesh_file_is_refused) {
  std::ignore = report({"lens.toml", "-o", "mesh.h5"});
  const int count = std::stoi(python({source_dir() / "tests/apps/edit_mesh_file.py", "mesh.h5"}));
  BOOST_TEST(count > 80);
  for (int k = 1; k <= count; ++k) {
    expect_refusal({fmt::format("bad-{}.h5", k)}, "the mesh file is damaged");
  }
}

BOOST_AUTO_TEST_CASE(wrong_usage_gets_status_2_and_the_cause) {
  expect_refusal({}, "no input file");
  expect_refusal({"none.toml"}, "none.toml");
  expect_refusal({"wedge.csv"}, "needs --cells N");
  for (const char* cells : {"0", "-3", "2.5", "8,8", "99999999999"}) {
    expect_refusal({"wedge.csv", "--cells", cells}, "--cells takes a whole number");
  }
  expect_refusal({"wedge.csv", "--cells", "4000000"}, "the limit is");
  expect_refusal({"wedge.csv", "--cells", "8", "--role", "gas"},
                 "solid, fluid or interface, not 'gas'");
  expect_refusal({"wedge.csv", "--cells", "8", "--tolerance", "nan"}, "a positive number");
  expect_refusal({"wedge.csv", "--cells", "8", "--set", "a=1"}, "--set changes a case");
  expect_refusal({"plate.toml", "--cells", "8"}, "--cells is for a geometry file");
  expect_refusal({"plate.toml", "-o", "m.jpg"}, ".svg, .png, .vtu or .h5");
  expect_refusal({"plate.toml", "--zoom", "0,0,1,1"}, "--zoom is for pictures");
  expect_refusal({"plate.toml", "-o", "m.svg", "--zoom", "1,0,0,1"}, "X0 < X1");
  expect_refusal({"plate.toml", "--at", "0.5,"}, "two numbers");
  expect_refusal({"plate.toml", "--at", "0.5,0.56"}, "in a removed part");
  expect_refusal({"plate.toml", "--at", "2,0.5"}, "outside the box");
  expect_refusal({dir.write("tie.csv", "0,0\n2,2\n2,0\n0,2\n"), "--cells", "8"}, "(1, 1)");
}

BOOST_AUTO_TEST_CASE(a_failed_write_gets_status_1_and_leaves_nothing) {
  for (const std::string file : {"m.h5", "m.vtu", "m.svg", "m.png"}) {
    expect_refusal({"plate.toml", "-o", "none/" + file}, "cannot write none/" + file, 1);
    BOOST_TEST(mesh({"plate.toml", "-o", file}, 1000).status == 1);
  }
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(dir.path()), {}) == 3);
}

BOOST_AUTO_TEST_CASE(layers_units_and_maps_are_chosen_and_reported) {
  std::ignore =
      dir.write("plan.svg", R"(<svg width="4000mm" height="3000mm" viewBox="0 0 4000 3000">
    <g id="room"><rect width="4000" height="3000"/></g>
    <g id="desk"><rect x="1000" y="1000" width="500" height="400"/></g></svg>)");
  const auto desk =
      report({"plan.svg", "--cells", "9", "--role", "fluid", "--layer", "desk", "--units", "m"});
  BOOST_TEST(std::abs(desk["area"].get<double>() - 0.2) < 1e-15);
  BOOST_TEST(desk["files"][0]["declared_units"] == "mm");
  BOOST_TEST(desk["files"][0]["layers"].dump() ==
             R"([{"name":"room","used":false},{"name":"desk","used":true}])");
  BOOST_TEST(mesh({"plan.svg", "--cells", "9"}).out.find("room, desk") != std::string::npos);
  expect_refusal({"plan.svg", "--cells", "9", "--layer", "door"}, R"("room", "desk")");
  expect_refusal({"plan.svg", "--cells", "9", "--units", "meter"}, "m, km");
  expect_refusal({"plate.toml", "--units", "m"}, "is for a geometry file");

  const std::string grid = "grid = { lower = [-1, -1], upper = [9, 4], cells = [10, 5] }\n";
  std::ignore = dir.write("room.toml", grid + R"(shape = [
    { name = "room", role = "fluid", file = "plan.svg", layers = ["room"], units = "m", scale = [2, 1] },
    { name = "desk", file = "plan.svg", layers = "desk", units = "m" }])");
  const auto room = report({"room.toml"});
  BOOST_TEST(std::abs(room["area"].get<double>() - 23.8) < 1e-13);
  BOOST_TEST(std::abs(room["boundaries"]["desk"].get<double>() - 1.8) < 1e-13);
  std::ignore = dir.write("bare.toml", grid + R"(shape = [{ role = "fluid", file = "plan.svg" }])");
  const std::string warnings = mesh({"bare.toml"}).err;
  BOOST_TEST(warnings.find("units are mm") != std::string::npos);
  BOOST_TEST(warnings.find("layers room, desk") != std::string::npos);
  expect_refusal({"plate.toml", "--set", "shape.0.units=m"}, "for a shape from a file");

  std::ignore = dir.write("west.csv", "lon,lat\n7,50\n7.01,50\n7.01,50.01\n7,50.01\n");
  std::ignore = dir.write("east.csv", "lon,lat\n7.01,50\n7.02,50\n7.02,50.01\n7.01,50.01\n");
  std::ignore =
      dir.write("map.toml", R"(grid = { lower = [-999, -999], upper = [1999, 999], cells = [6, 4] }
    shape = [{ role = "fluid", file = "west.csv", projection = "local" },
             { role = "fluid", file = "east.csv", projection = "local" }])");
  const auto map = report({"map.toml"});
  BOOST_TEST(map["components"] == 1);
  BOOST_TEST(std::abs(map["area"].get<double>() / (2 * 716.9 * 1112.3) - 1) < 1e-4);
  BOOST_TEST(map["files"][1]["origin"].dump() == "[7.005,50.005]");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
