#include "solve.hpp"

#include <fmt/format.h>

namespace kerf::test {

constexpr std::string_view layered = R"toml(
grid = { lower = [0, 0], upper = [1, 1], cells = [12, 12] }
equation = { type = "acoustics", density = "1 + y" }
solution.initial = ["exp(-40*((x - 0.3)^2 + (y - 0.5)^2))", 0, 0]
boundary.default = "wall"
scheme.degree = 2
time.end = 0.3
[[shape]]
name = "layer"
rectangle = { lower = [0.5, -1], upper = [2, 2] }
material = { sound_speed = { file = "speed.asc" }, damping = 0.5 }
[[shape]]
name = "rod"
polygon = [[0.41, 0.22], [0.83, 0.31], [0.6, 0.72]]
material = { density = 50 }
)toml";

struct LayeredCase : Workplace {
  LayeredCase() {
    write("case.toml", layered);
    write_speeds("1 2 1 2\n1 1 2 2\n2 1 1 1\n1 1 1 2");
  }
  void write_speeds(std::string_view rows, double left = 0) const {
    write("speed.asc", fmt::format("ncols 4\nnrows 4\nxllcorner {}\nyllcorner 0\ncellsize 0.25\n"
                                   "NODATA_value -9999\n{}\n",
                                   left, rows));
  }
  void refuses(const std::vector<std::string>& settings,
               const std::vector<std::string>& words) const {
    check_failure(solve(Arguments{"case.toml"} + set(settings)), 2, words);
  }
};

BOOST_FIXTURE_TEST_SUITE(materials, LayeredCase)

BOOST_AUTO_TEST_CASE(a_restart_goes_on_to_the_bit_and_notices_other_media) {
  for (const int degree : {0, 3}) {
    const Arguments run = Arguments{"case.toml"} + set({fmt::format("scheme.degree={}", degree),
                                                        "output.checkpoints=2", "output.frames=0"});
    const std::string first = fmt::format("first{}", degree);
    report(run + set({"output.directory=" + first}));
    const Arguments again = run + Arguments{"--restart", first + "/checkpoint-0001.h5"};
    report(again + set({"output.directory=second"}));
    BOOST_TEST(inspect({"differences", first + "/checkpoint-0002.h5",
                        "second/checkpoint-0002.h5"})[0] == 0);
    check_failure(solve(again + set({"shape.rod.material.density=51"})), 2,
                  {"material[1].density was 50"});
    check_failure(solve(again + set({"equation.density=1+x"})), 2, {"equation.density was 1+y"});
    check_failure(solve(again + set({"shape.layer.rectangle.lower=[0.25,-1]"})), 2,
                  {"mesh.material[0]"});
  }
  write_speeds("1 2 1 2\n1 1 2 2\n2 1 1 1\n1 1 1.1 2");
  check_failure(
      solve({"case.toml", "--set", "scheme.degree=3", "--restart", "first3/checkpoint-0001.h5"}), 2,
      {"material[0].sound_speed was a raster"});
}

BOOST_AUTO_TEST_CASE(a_stored_mesh_gives_the_same_run_and_one_of_version_1_is_refused) {
  const Arguments watched =
      Arguments{"case.toml"} + set({"output.monitor=true", "scheme.split_corners=true"});
  BOOST_REQUIRE(
      run(Command{KERF_MESH, "case.toml", "--set", "scheme.split_corners=true", "-o", "mesh.h5"},
          launch())
          .status == 0);
  const auto direct = report(watched);
  BOOST_TEST(report(watched + Arguments{"--mesh", "mesh.h5"})["monitor"] == direct["monitor"]);
  BOOST_TEST(!direct["monitor"].contains("mass_defect")); // damping removes mass
  check_failure(solve(watched + set({"grid="}) +
                      Arguments{"--mesh", (source_dir() / "tests/released/mesh.h5").string()}),
                2, {"shape[0].material", "version 1"});
}

BOOST_AUTO_TEST_CASE(the_later_shape_wins_and_a_fluid_may_carry_a_material) {
  const auto cells = [&](const std::vector<std::string>& settings) {
    return report(
        Arguments{"case.toml"} +
        set({"time.end=0", "shape.rod.polygon=[[0.25,0],[0.75,0],[0.75,0.5],[0.25,0.5]]"}) +
        set(settings))["material_cells"];
  };
  BOOST_TEST(cells({}) == nlohmann::json({54, 36}));
  BOOST_TEST(cells({"shape.rod.role=fluid", "shape.layer.role=fluid", "scheme.degree=0"}) ==
             nlohmann::json({54, 36}));
  BOOST_TEST(cells({"shape.layer.role=fluid"}) == nlohmann::json({54, 18}));
  check_mentions(solve(Arguments{"case.toml"} + set({"shape.rod.translate=[5,0]"})).err,
                 {"'rod' fills no cell"});
}

BOOST_AUTO_TEST_CASE(frames_show_them_and_the_resolved_case_finds_its_raster) {
  report(Arguments{"case.toml"} +
         set({"output.directory=out", "output.frames=1", "output.png.size=200"}));
  check_mentions(read("out/solution-0001.vtu"), {R"(Name="material")", R"(Name="wave_speed")"});
  const auto again = report(Arguments{"out/resolved-case.toml"} + set({"output="}));
  BOOST_TEST(again["wave_speed"].get<double>() == 2, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(what_is_impossible_is_refused_by_key_and_place) {
  refuses({"shape.rod.material.density=0"}, {"shape[1].material.density", "above 0"});
  refuses({"shape.rod.material.density=x-0.6"},
          {"shape[1].material.density", "positive", " at (0."});
  refuses({"equation.density=y-0.5"}, {"equation.density", "positive", " at (0."});
  refuses({"equation.sound_speed=sqrt(0.3-x)"}, {"equation.sound_speed", "x = "});
  refuses({"equation.damping=-1"}, {"equation.damping", "0 or more"});
  refuses({"shape.rod.material.depth=3"}, {"shape[1].material.depth", "unknown key"});
  refuses({"shape.rod.role=solid"}, {"shape[1].material", "solid"});
  refuses({"boundary.default=free"}, {"boundary.default", R"("wall" and "soft")"});
  const std::vector<std::string> solid{R"(equation={type="elastic",p_speed=2,s_speed=1})",
                                       "solution.initial=[0,0,0,0,0]", "shape.layer.material={}"};
  refuses(solid, {"boundary.default", R"("free" and "clamped")"});
  const auto with = [&](const std::string& setting) {
    return solid + Arguments{"boundary.default=free", setting};
  };
  refuses(with("shape.rod.material.s_speed=1.9"), {"shape[1].material.s_speed", "below 1.73"});
  refuses(with("equation.s_speed=1+2*y"), {"equation.s_speed", " at (0."});
}

BOOST_AUTO_TEST_CASE(a_raster_needs_data_only_where_its_material_lies) {
  write_speeds("-9999 2 1 2\n1 1 2 2\n2 1 1 1\n1 1 1 2");
  report({"case.toml"});
  write_speeds("1 2 1 -9999\n1 1 2 2\n2 1 1 1\n1 1 1 2");
  refuses({}, {"shape[0].material.sound_speed", "speed.asc", "(0.875, 0.875)"});
  write_speeds("1 2 1 2\n1 1 2 2\n2 1 1 1\n1 1 1 2", -0.01);
  refuses({}, {"shape[0].material.sound_speed", "speed.asc", "0.99"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
