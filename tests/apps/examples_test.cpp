#include "solve.hpp"

#include <cmath>

namespace kerf::test {
namespace {

double first_of(const nlohmann::json& values) { return values[0].get<double>(); }

/// The largest size in a column of a run's probes.
double peak_of(const Workplace& place, const std::string& directory, std::size_t column) {
  double peak = 0;
  const auto probes = place.inspect({"tables", directory + "/probes.csv"})[0];
  for (const auto& row : probes["rows"]) {
    peak = std::max(peak, std::abs(row[2 + column].get<double>()));
  }
  return peak;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(examples, Workplace)

BOOST_AUTO_TEST_CASE(two_waves_give_the_reference_errors) {
  const auto json = report(example("two-waves") + set({"output.frames=1", "output.png.size=200"}));
  BOOST_TEST(first_of(json["error"]["l1"]) == 3.3445737694e-02, boost::test_tools::tolerance(1e-7));
  check_mentions(list("out/two-waves"), {"solution.pvd", "solution-0001.vtu", "frame-0001.png"});
}

BOOST_AUTO_TEST_CASE(the_ramps_give_the_reference_errors, *boost::unit_test::tolerance(1e-7)) {
  const auto advection = report(example("ramp-advection"))["error"];
  BOOST_TEST(first_of(advection["l1"]) == 1.1141646874e-2);
  BOOST_TEST(first_of(advection["linf"]) == 7.4007067420e-2);
  BOOST_TEST(first_of(report(example("ramp-reflection"))["error"]["l1"]) == 3.2066752173e-02);
}

// In L1 and the first unknown: along a curved wall, upwinding smears what slides past in a layer
// of width √h, which holds the other norms and the velocity back.
BOOST_AUTO_TEST_CASE(known_answers_are_approached_at_first_order) {
  for (const Arguments& file : {example("disc-mode"), test_case("cylinder"), example("annulus")}) {
    const auto runs = report(file + set({"output="}) + Arguments{"--convergence", "80,160"});
    const double order = first_of(runs["convergence"][1]["order"]["l1"]);
    BOOST_TEST(std::abs(order - 1) < 0.15, file[0] << " has order " << order);
  }
}

// A wrong term in a formula would stop the convergence. Upwind DG promises the degree plus a half.
BOOST_AUTO_TEST_CASE(known_answers_hold_for_every_unknown) {
  for (const Arguments& file : {example("disc-mode"), test_case("cylinder")}) {
    const auto runs =
        report(file + set({"scheme.degree=2", "output="}) + Arguments{"--convergence", "10,20"});
    for (const auto& order : runs["convergence"][1]["order"]["l1"]) {
      BOOST_TEST(order.get<double>() > 2.5, file[0] << " has order " << order);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_cavity_returns_to_its_mode_after_a_period) {
  const auto json =
      report(example("maxwell-cavity") + set({"output.frames=1", "output.png.size=200"}));
  BOOST_TEST(json["unknowns"][0] == "Ez");
  BOOST_TEST(first_of(json["error"]["linf"]) < 1e-3);
  BOOST_TEST(json["error"]["linf"][1].get<double>() < 1e-3 / 376.7); // over the impedance
}

BOOST_AUTO_TEST_CASE(the_lake_keeps_its_mass_and_sound_arrives_no_sooner_than_it_can) {
  const auto json =
      report(example("lake") + set({"grid.cells=[64,40]", "scheme.degree=1", "output.frames=1",
                                    "output.png.size=200", "output.monitor=true"}));
  BOOST_TEST(json["monitor"]["mass_defect"].get<double>() < 1e-11);
  double early = 0;
  double late = 0;
  const auto probes = inspect({"tables", "out/lake/probes.csv"})[0];
  for (const auto& row : probes["rows"]) {
    double& loudest = row[1].get<double>() < 625.0 / 1480 ? early : late;
    loudest = std::max(loudest, std::abs(row[2].get<double>()));
  }
  BOOST_TEST(early < 0.01 * late); // a coarse grid sends a faint ripple ahead
}

BOOST_AUTO_TEST_CASE(the_airfoil_scatters_without_gaining_energy) {
  const auto json =
      report(example("airfoil") + set({"grid.cells=[76,60]", "scheme.degree=0", "output.frames=1",
                                       "output.png.size=200", "output.monitor=true"}));
  BOOST_TEST(json["mesh"]["components"] == 1);
  BOOST_TEST(json["monitor"]["energy_growth"].get<double>() <= 0);
  BOOST_TEST(json["monitor"]["mass_defect"].get<double>() < 1e-11);
}

BOOST_AUTO_TEST_CASE(the_case_in_the_manual_runs) {
  const std::string page = read_file(source_dir() / "docs/case-file.md");
  const std::size_t start = page.find("[grid]");
  write("disc.toml", page.substr(start, page.find("```", start) - start));
  report(Arguments{"disc.toml"} + set({"output.frames=1"}));
  check_mentions(list("out/disc"), {"frame-0001.png"});
}

BOOST_AUTO_TEST_CASE(the_lens_focuses_and_the_harbour_shelters) {
  const Arguments few = set({"output.frames=1", "output.png.size=200", "grid.cells=[48,32]"});
  report(example("ultrasound-lens") + few);
  BOOST_TEST(peak_of(*this, "out/ultrasound-lens", 0) > 1.5); // the burst has an amplitude of 1
  report(example("harbour") + few);
  BOOST_TEST(peak_of(*this, "out/harbour", 3) < 0.5 * peak_of(*this, "out/harbour", 0));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
