#include "solve.hpp"

#include <cmath>

namespace kerf::test {

BOOST_FIXTURE_TEST_SUITE(program, Workplace)

BOOST_AUTO_TEST_CASE(explains_itself) {
  const Outcome help = solve({"--help"});
  BOOST_TEST(help.status == 0);
  check_mentions(help.out, {"--restart", "--set", "kerf-solve data/two-waves.toml"});
  check_mentions(solve({"--version"}).out, {"kerf-solve 0."});
}

BOOST_AUTO_TEST_CASE(refuses_bad_usage) {
  const Arguments ramp = example("ramp-advection");
  check_failure(solve({}), 2, {"no input file"});
  check_failure(solve({"absent.toml"}), 2, {"absent.toml"});
  check_failure(solve(ramp + Arguments{"--jsno"}), 2, {"did you mean '--json'"});
  check_failure(solve(ramp + Arguments{"--threads", "0"}), 2, {"--threads"});
  check_failure(solve(ramp + Arguments{"--convergence", "20,x"}), 2, {"20,40,80"});
  check_failure(solve(test_case("pulse") + Arguments{"--convergence", "4,8"}), 2, {"exact"});
}

BOOST_AUTO_TEST_CASE(refuses_bad_input_by_line_and_key_and_writes_nothing) {
  const std::string pulse = read_file(test_case("pulse").front());
  const std::vector<std::vector<std::string>> rows{
      {"cells", "cell", "case.toml:8: grid.cell", "'cells'"},
      {"right =", "rihgt =", "case.toml:26: boundary.rihgt", "did you mean 'right'"},
      {"default = \"wall\"", "", "case.toml:24: boundary.", "no condition"},
      {"default = \"wall\"", "default = \"exact\"", "case.toml:25: boundary.default", "exact"},
      {"[time]", "[scheme]\ncfl = 3\n[time]", "case.toml:29: scheme.cfl", "0.5"},
      {"[0.9, 0.9]", "[0.6, 0.5]", "case.toml:35: output.probes.far"},
      {"[0.21, 0.8]", "[2, 2]", "case.toml:21: point_source[0].position"},
      {"exp(-", "sqrt(-", "case.toml:18: solution.initial[0]", "NaN at x = "},
      {"[0.6, 0.751]", "[0.55, 0.7], [0.9, 0.6]", "case.toml:12: shape[0].polygon", "cross"},
      {"polygon = ", "file = 'no.dat' #", "case.toml:12: shape[0].file", "no.dat"},
      {"polygon = ", "level_set = 'log(x - 0.5)' #", "case.toml:12: shape[0].level_set", "NaN"},
      {"polygon = ", "circle = { center = [0, 0], radius = 9 } #", "case.toml:10: shape", "empty"},
      {"[16, 16]", "[5000000, 1]", "case.toml:8: grid.cells", "4000000"},
      {"[16, 16]", "[900000, 900000]", "case.toml:8: grid.cells", "GB"},
      {"\"acoustics\"", "'system'\nA = [[0,1,0],[2,0,0],[0,0,0]]\nB = [[1,0,0],[0,1,0],[0,0,1]]",
       "case.toml:16: equation.A", "symmetric"}};
  for (const std::vector<std::string>& row : rows) {
    std::string text = pulse;
    write("case.toml", text.replace(text.find(row[0]), row[0].size(), row[1]));
    check_failure(solve({"case.toml", "--json"}), 2, {row.begin() + 2, row.end()});
  }
  BOOST_TEST(list(".") == "case.toml ");
}

BOOST_AUTO_TEST_CASE(fails_when_small_cells_are_not_stabilized) {
  check_failure(solve(example("two-waves") + set({"scheme.stabilization=none", "output="})), 1,
                {"step", "cell"});
}

BOOST_AUTO_TEST_CASE(prints_one_json_object) {
  const auto json =
      report(example("ramp-reflection") + set({"grid.cells=[20,20]", "output.monitor=true"}) +
             Arguments{"--threads", "2"});
  for (const char* key : {"/mesh/cells",
                          "/mesh/wall_length",
                          "/mesh/boundaries/ramp",
                          "/mesh/components",
                          "/mesh/min_fraction",
                          "/mesh/seconds",
                          "/stabilized_cells",
                          "/dropped_cells",
                          "/slowed_cells",
                          "/collar_cells",
                          "/resolution/shortest_wavelength",
                          "/band_cells",
                          "/bytes_per_rank",
                          "/halo_bytes",
                          "/error/l1/2",
                          "/error/l2/2",
                          "/error/linf/2",
                          "/monitor/min/2",
                          "/monitor/max/2",
                          "/monitor/energy_growth",
                          "/seconds/setup",
                          "/seconds/stepping",
                          "/seconds/output"}) {
    BOOST_TEST(json.at(nlohmann::json::json_pointer(key)).is_number(), key);
  }
  BOOST_TEST(json["mesh"]["area"].get<double>() == 1 - 0.7999 * 0.7999 / std::sqrt(12.0),
             boost::test_tools::tolerance(1e-14));
  BOOST_TEST(json["steps"] == 25);
  BOOST_TEST(json["dt"] == 0.02);
  BOOST_TEST(json["cfl"] == 0.4);
  BOOST_TEST(json["threads"] == 2);
  BOOST_TEST(json["ranks"] == 1);
  BOOST_TEST(json["monitor"]["mass_defect"].get<double>() < 1e-12);
  BOOST_TEST(list(".") == "");

  const auto without = report(test_case("pulse"));
  BOOST_TEST(!without.contains("error"));
  BOOST_TEST(!without.contains("monitor"));
}

BOOST_AUTO_TEST_CASE(ends_with_a_summary) {
  const Outcome outcome = solve(example("ramp-advection"));
  check_mentions(outcome.out,
                 {"160 x 160", "200 steps", "1.114165e-02", "7.400707e-02", "stepping"});
  BOOST_TEST(outcome.err == "");
}

BOOST_AUTO_TEST_CASE(warns_of_a_solid_that_misses_the_box) {
  const Outcome outcome =
      solve(example("ramp-advection") + set({"grid.cells=[8,8]", "shape.ramp.translate=[9,0]"}));
  BOOST_TEST(outcome.status == 0);
  check_mentions(outcome.err, {"warning", "'ramp' has no face"});
}

BOOST_AUTO_TEST_CASE(slows_thin_regions_and_warns_only_of_gaps_of_rounding_size) {
  const auto gap_from = [](const std::string& left) {
    return test_case("pulse") + set({"scheme.degree=1", "time.end=0.01",
                                     "output=", "shape.1.rectangle={lower=[0.03,-1],upper=[0.1,2]}",
                                     "shape.2.rectangle={lower=[-1,-1],upper=[" + left + ",2]}"});
  };
  const auto thin = report(gap_from("0.029"));
  BOOST_TEST(thin["slowed_cells"] >= 16);
  BOOST_TEST(thin["dropped_cells"] == 0);
  BOOST_TEST(solve(gap_from("0.029")).err.find("gaps") == std::string::npos);
  check_mentions(solve(gap_from("0.029999999999999")).err, {"warning: 16 cells lie in gaps"});
}

BOOST_AUTO_TEST_CASE(says_what_the_run_carries_and_when_that_is_too_little) {
  const Arguments sound = example("disc-mode") + set({"output="});
  check_mentions(solve(sound).out, {"Carries   wavelengths down to"});
  BOOST_TEST(report(sound)["resolution"]["highest_frequency"].get<double>() > 0);
  check_mentions(solve(sound + set({"scheme.degree="})).err,
                 {"warning", "default degree 0", "scheme.degree = 2"});
  check_mentions(
      solve(sound + set({"point_source.0={position=[0,0],signal=['sin(2.4e6*pi*t)',0,0]}"})).err,
      {"warning", "point source at (0, 0)", "e+06", "would do"});
  check_mentions(solve(sound + set({"shape.0.scale=1000", "boundary={default='wall'}"})).err,
                 {"warning", "covers the whole box"});
}

BOOST_AUTO_TEST_CASE(no_example_raises_an_alarm) {
  for (const auto& file : std::filesystem::directory_iterator(source_dir() / "data")) {
    if (file.path().extension() == ".toml") {
      const Outcome outcome = solve(Arguments{file.path().string()} + set({"output={}"}));
      BOOST_TEST(outcome.status == 0);
      BOOST_TEST(outcome.err == "");
    }
  }
}

BOOST_AUTO_TEST_CASE(splits_corners_and_restarts_on_the_mesh_of_the_checkpoint) {
  const Arguments room =
      test_case("pulse") + set({"scheme.degree=2", "time.end=0.05",
                                "shape.1.rectangle={lower=[0.71,-1],upper=[0.74,0.3]}",
                                "output={directory='out',frames=0,checkpoints=2,monitor=true}"});
  const auto split = report(room);
  const Arguments restart{"--restart", "out/checkpoint-0001.h5"};
  BOOST_TEST(report(room + restart)["monitor"] == split["monitor"]);
  const auto as_cut = report(room + set({"scheme.split_corners=false"}));
  BOOST_TEST(as_cut["mesh"]["cells"] < split["mesh"]["cells"]);
  BOOST_TEST(as_cut["collar_cells"] > 0);
  const auto resumed = report(room + restart);
  BOOST_TEST(resumed["mesh"]["cells"] == as_cut["mesh"]["cells"]);
  BOOST_TEST(resumed["monitor"] == as_cut["monitor"]);
}

BOOST_AUTO_TEST_CASE(refuses_to_be_one_of_many_copies_that_cannot_talk) {
  for (const char* variable : {"PMI_SIZE=3", "SLURM_STEP_NUM_TASKS=3"}) {
    const Command alone{"/usr/bin/env", variable, "OMPI_MCA_btl=self",
                        "OMPI_MCA_ess_singleton_isolated=1", "OMPI_MCA_oob_tcp_if_include=lo"};
    check_failure(run(alone + solve_command(example("ramp-advection")), launch()), 2,
                  {"started 3 copies"});
  }
}

BOOST_AUTO_TEST_CASE(tabulates_and_plots_convergence) {
  const Arguments study =
      example("two-waves") + set({"output.directory=out"}) + Arguments{"--convergence", "20,40,60"};
  const auto rows = report(study)["convergence"];
  BOOST_TEST(!rows[0].contains("order"));
  BOOST_TEST(rows[1]["error"] ==
             report(example("two-waves") + set({"grid.cells=[40,40]", "output="}))["error"]);
  const double ratio =
      rows[1]["error"]["l1"][1].get<double>() / rows[2]["error"]["l1"][1].get<double>();
  BOOST_TEST(std::pow(1.5, rows[2]["order"]["l1"][1].get<double>()) == ratio,
             boost::test_tools::tolerance(1e-12));
  BOOST_TEST(list("out") == "convergence.csv convergence.png resolved-case.toml ");
  check_mentions(solve(study).out, {"Error of u2", "order", "60 x 60"});
}

BOOST_AUTO_TEST_CASE(gives_the_same_result_from_a_saved_mesh) {
  const Arguments disc =
      example("disc-mode") + set({"grid.cells=[12,12]", "scheme.degree=1", "output="});
  const Arguments saved{"--mesh", "mesh.h5"};
  BOOST_TEST_REQUIRE(run(Command{KERF_MESH, "-o", "mesh.h5"} + disc, launch()).status == 0);
  const auto errors = report(disc)["error"];
  BOOST_TEST(report(disc + saved)["error"] == errors);
  BOOST_TEST(report(disc + saved + set({"grid=", "shape="}))["error"] == errors);
  check_failure(solve(disc + saved + set({"grid.cells=[12,13]"})), 2,
                {"grid.cells", "[12, 12]", "[12, 13]"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
