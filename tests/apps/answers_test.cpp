#include "solve.hpp"

#include <complex>
#include <numbers>

namespace kerf::test {
namespace {

using Json = nlohmann::json;
using Complex = std::complex<double>;

Complex complex_of(const Json& pair) { return {pair[0].get<double>(), pair[1].get<double>()}; }

/// The largest difference between the numbers of two like documents, over the largest number.
double relative_gap(const Json& one, const Json& other) {
  const Json first = one.flatten();
  const Json second = other.flatten();
  double largest = 0;
  double gap = 0;
  for (const auto& entry : first.items()) {
    largest = std::max(largest, std::abs(entry.value().get<double>()));
    gap =
        std::max(gap, std::abs(entry.value().get<double>() - second.at(entry.key()).get<double>()));
  }
  return gap / largest;
}

constexpr std::string_view source_over_ground = R"toml(
grid = { lower = [-1, -1], upper = [1, 1], cells = [14, 14] }
equation.type = "acoustics"
solution.initial = [0, 0, 0]
boundary = { default = "absorbing", ground = "wall" }
scheme.degree = 3
time.end = 12
[[shape]]
name = "ground"
line = { through = [0, -0.4], degrees = 0 }
[[point_source]]
position = [0.1, 0.05]
signal = ["3*ricker(0.8, t - 2)", 0, 0]
[output]
frames = 0
frequencies = [0.7, 1]
probes = { mic = [-0.6, 0.5] }
sections = { across = [[0.9, -2], [-0.2, 0.83]] }
far_field = 12
)toml";

/// Of that case, at the frequency 1.
Complex source_and_image(double x, double y) {
  Complex sum;
  for (const double height : {0.05, -0.85}) {
    const double phase = 2 * std::numbers::pi * std::hypot(x - 0.1, y - height);
    sum += std::numbers::pi / 2 * Complex(std::cyl_bessel_j(0, phase), std::cyl_neumann(0, phase));
  }
  return sum;
}

} // namespace

struct GroundCase : Workplace {
  GroundCase() { write("case.toml", source_over_ground); }
  static Arguments with(const std::vector<std::string>& settings) {
    return Arguments{"case.toml"} + set(settings);
  }
};

BOOST_FIXTURE_TEST_SUITE(answers, GroundCase)

BOOST_AUTO_TEST_CASE(cylinders_scatter_as_their_series_say) {
  using Widths = std::vector<std::vector<double>>;
  const auto check = [&](const std::vector<std::string>& settings, const Widths& known) {
    const Json widths = report(example("scattering") +
                               set({"output.directory=", "output.maps=", "output.far_field=8"}) +
                               set(settings))["response"]["scattering_width"];
    for (const std::size_t k : {0, 1}) {
      BOOST_TEST_MESSAGE("widths off by " << relative_gap(known[k], widths[k]));
      BOOST_TEST(relative_gap(known[k], widths[k]) < 3e-3);
    }
  };
  check({}, {{4.538102, 2.477442, 2.405801, 1.965617, 3.517906},
             {14.765972, 0.062501, 1.421338, 2.622492, 2.794631}});
  check({"shape.0.material={sound_speed=0.6,density=2}", "boundary.cylinder=", "time.end=150"},
        {{29.026021, 9.875975, 1.253527, 0.193341, 0.162314},
         {6.004736, 6.119854, 2.609412, 0.123200, 1.559734}});
}

BOOST_AUTO_TEST_CASE(the_muffler_has_its_transmission_loss_and_balances_its_power) {
  const Json json = report(
      example("muffler") +
      set({"output.frames=0", "output.frequencies=[100,286,500,572,857,1143]",
           "output.sections={before=[[-0.1,-0.1],[-0.1,0.1]],after=[[0.4,-0.1],[0.4,0.1]]}"}));
  const std::array known{4.026, 8.329, 3.159, 0.064, 8.590, 0.328};
  for (std::size_t k = 0; k < known.size(); ++k) {
    const auto out = json["response"]["power"]["after"][k].get<double>();
    BOOST_TEST(std::abs(10 * std::log10(0.03 / (2 * 1.2 * 343) / out) - known[k]) < 0.15);
    BOOST_TEST(std::abs(json["response"]["transmission_loss"]["outlet"][k].get<double>() -
                        known[k]) < 0.02);
    BOOST_TEST(json["response"]["power"]["before"][k].get<double>() == out,
               boost::test_tools::tolerance(0.01));
  }
  BOOST_TEST(inspect({"tables", "out/muffler/power.csv"})[0]["rows"][1][2] ==
             json["response"]["power"]["after"][1]);
  BOOST_TEST(inspect({"tables", "out/muffler/transmission-loss.csv"})[0]["rows"][1][2] ==
             json["response"]["transmission_loss"]["outlet"][1]);
  BOOST_TEST(inspect({"tables", "out/muffler/reflection.csv"})[0]["rows"][1][2] ==
             json["response"]["reflection"][1][0]);
  check_mentions(list("out/muffler"), {"transmission-loss.png", "reflection.png"});
}

BOOST_AUTO_TEST_CASE(ports_patches_means_and_narrow_data_survive_a_restart_on_other_ranks) {
  const Arguments run =
      example("muffler") +
      set({"grid.cells=[23,9]", "time.end=0.006",
           "output={frequencies=[300,900],checkpoints=2,frames=0}",
           "output.reference=exp(-((t - 0.002)/0.0002)^2)",
           "patches={pad=[[0.05,0.075],[0.25,0.075]],horn=[[0.1,-0.075],[0.2,-0.075]]}",
           "boundary.pad={flow_resistivity=2e4,thickness=0.03}",
           "boundary.horn={normal_velocity='(abs(x - 0.153) < 0.002)*ricker(700, t - 0.003)/400'}",
           "solution.source=['(hypot(x - 0.1, y) < 0.004)*sin(3000*t*(1 + x))*1e3', 0, 0]",
           "equation.sound_speed=343 + 80*max(0, min(1, floor(x/0.171)))"});
  const Json whole = report(run + set({"output.directory=whole"}));
  BOOST_TEST(whole["averaged_cells"].get<int>() > 0);
  const Arguments again =
      run + Arguments{"--restart", "whole/checkpoint-0001.h5"} + set({"output.directory=again"});
  BOOST_TEST(report(again)["response"] == whole["response"]);
  for (const Arguments& arguments : KERF_HAS_MPI != 0
                                        ? std::vector{run + set({"output.directory=ranks"}), again}
                                        : std::vector<Arguments>()) {
    BOOST_TEST(relative_gap(report(arguments, 3)["response"]["reflection"],
                            whole["response"]["reflection"]) < 1e-11);
  }
  check_failure(solve(again + set({"incident.port=outlet"})), 2, {"ports[0]"});
}

BOOST_AUTO_TEST_CASE(the_ring_has_its_three_resonances) {
  const Json found = report(example("ring") + set({"output.frames=0"}))["resonances"];
  const std::array<std::array<double, 2>, 3> known{
      {{0.1181916937, 77.255}, {0.1474310329, 343.92}, {0.1757793737, 1634.2}}};
  BOOST_REQUIRE(found.size() == known.size());
  for (std::size_t k = 0; k < known.size(); ++k) {
    BOOST_TEST(found[k]["frequency"].get<double>() == known[k][0],
               boost::test_tools::tolerance(1e-4));
    BOOST_TEST(found[k]["q"].get<double>() == known[k][1], boost::test_tools::tolerance(0.02));
  }
}

BOOST_AUTO_TEST_CASE(a_closed_box_has_all_its_modes_and_no_others) {
  const Json found = report(
      with({"shape.0.line.through=[0,-0.37]", "boundary.default=wall", "equation.damping=0.01",
            "time.end=60",
            "output={probes={a=[-0.97,0.96],b=[0.9,-0.3]},resonances=[0.1,1.2]}"}))["resonances"];
  std::vector<double> known;
  for (int m = 0; m < 6; ++m) {
    for (int n = 0; n < 6; ++n) {
      known.push_back(std::hypot(m / 4.0, n / 2.74));
    }
  }
  std::erase_if(known, [](double frequency) { return frequency < 0.1 || frequency > 1.2; });
  std::ranges::sort(known);
  BOOST_REQUIRE(found.size() == known.size());
  for (std::size_t k = 0; k < known.size(); ++k) {
    BOOST_TEST(found[k]["frequency"].get<double>() == known[k], boost::test_tools::tolerance(1e-4));
    BOOST_TEST(found[k]["q"].get<double>() == std::numbers::pi * known[k] / 0.01,
               boost::test_tools::tolerance(0.03));
  }
}

BOOST_AUTO_TEST_CASE(a_source_over_a_ground_has_the_field_of_itself_and_its_image) {
  const Json response = report(
      with({"output.directory=out", "output.maps=[1,'peak']", "output.png.size=200"}))["response"];
  const Complex at_probe = source_and_image(-0.6, 0.5);
  BOOST_TEST(std::abs(complex_of(response["probes"]["mic"][1][0]) - at_probe) <
             2e-3 * std::abs(at_probe));
  for (int k = 0; k < 12; ++k) {
    const double angle = k * std::numbers::pi / 6;
    const Complex far =
        k > 6 ? 0.0 : 100.0 * source_and_image(1e4 * std::cos(angle), 1e4 * std::sin(angle));
    BOOST_TEST(std::abs(complex_of(response["far_field"][1][k]) - far) < 2e-3);
  }
  const Json in_map = inspect({"at_point", "out/map-1.vtu", "-0.6", "0.5"})[0];
  BOOST_TEST(std::abs(Complex(in_map["p.re"].get<double>(), in_map["p.im"].get<double>()) -
                      at_probe) < 0.02 * std::abs(at_probe));
  double peak = 0;
  const Json probes = inspect({"tables", "out/probes.csv"})[0];
  for (const Json& row : probes["rows"]) {
    peak = std::max(peak, std::abs(row[2].get<double>()));
  }
  BOOST_TEST(inspect({"at_point", "out/map-peak.vtu", "-0.6", "0.5"})[0]["p.peak"].get<double>() ==
                 peak,
             boost::test_tools::tolerance(0.02));
  check_mentions(list("out"), {"response.csv", "response.png", "far-field.csv", "far-field.png",
                               "power.png", "map-1-level.png", "map-peak.png"});
}

BOOST_AUTO_TEST_CASE(they_survive_a_restart_on_other_ranks_and_an_extension) {
  const Arguments run = with({"output.maps=[1,'peak']", "output.png.size=200",
                              "output.resonances=[0.5,1]", "output.checkpoints=2"});
  const Json whole = report(run + set({"output.directory=whole"}));
  const Arguments again =
      run + Arguments{"--restart", "whole/checkpoint-0001.h5"} + set({"output.directory=again"});
  BOOST_TEST(report(again)["response"] == whole["response"]);
  BOOST_TEST(read("again/map-1.vtu") == read("whole/map-1.vtu"));
  BOOST_TEST(read("again/map-peak.vtu") == read("whole/map-peak.vtu"));
  if (KERF_HAS_MPI != 0) {
    BOOST_TEST(relative_gap(report(again, 3)["response"], whole["response"]) < 1e-12);
    BOOST_TEST(read("again/map-1-level.png").size() > 1000U);
  }
  check_failure(solve(again + set({"output.frequencies=[0.7]"})), 2, {"output.frequencies was"});

  const Outcome cut_short = solve(run + set({"output.directory=part", "time.end=3"}));
  check_mentions(cut_short.err, {"still ringing"});
  const Json extended = report(run + Arguments{"--restart", "part/checkpoint-0002.h5"} +
                               set({"output.directory=part"}));
  BOOST_TEST(relative_gap(extended["response"]["probes"], whole["response"]["probes"]) < 1e-4);
  const Json resumed = report(run + Arguments{"--restart", "part/checkpoint-0003.h5"} +
                              set({"output.directory=part"}));
  BOOST_TEST(resumed["response"] == extended["response"]);
}

BOOST_AUTO_TEST_CASE(a_quiet_run_stops_but_waits_for_its_last_pulse) {
  const Arguments run = with({"time={end=1e4,quiet=1e-6}", "scheme.degree=2",
                              "output.directory=out", "output.checkpoints=1"});
  const Json early = report(run);
  BOOST_TEST(early["time"].get<double>() < 15);
  BOOST_TEST(report(run + Arguments{"--restart", "out/checkpoint-0001.h5"})["steps"] ==
             early["steps"]);
  const auto late =
      report(
          run +
          set({"point_source.0.signal=['ricker(0.8, t - 2) + ricker(0.8, t - 30)', 0, 0]"}))["time"]
          .get<double>();
  BOOST_TEST((late > 31 && late < 45), late);
}

BOOST_AUTO_TEST_CASE(a_film_holds_every_frame_also_after_a_restart) {
  const Arguments run =
      with({"scheme.degree=1", "time.end=4",
            "output={directory='out',frames=6,film=true,checkpoints=2,png.size=200}"});
  report(run);
  const std::string film = read("out/film.png");
  BOOST_TEST(inspect({"films", "out/film.png"})[0] == 7);
  report(run + Arguments{"--restart", "out/checkpoint-0001.h5"});
  BOOST_TEST((read("out/film.png") == film));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_answered_is_refused_or_doubted) {
  const auto refuses = [&](const std::vector<std::string>& settings,
                           const std::vector<std::string>& words) {
    check_failure(solve(with(settings)), 2, words);
  };
  refuses({"boundary.top=open"}, {"output.far_field", "'top'"});
  refuses({"shape.0.line.degrees=5"}, {"output.far_field", "at one height"});
  refuses({"boundary.ground={impedance=3}"}, {"output.far_field", "rigid"});
  refuses({"equation.sound_speed=1+x/9"}, {"output.far_field", "one medium"});
  refuses({"output.sections.across=[[0,-0.9],[1,-0.9]]"}, {"output.sections", "'across'", "solid"});
  refuses({"output.frequencies="}, {"output.far_field", "frequencies"});
  refuses({"output.frequencies=[1e3]"}, {"output.frequencies", "below"});
  refuses({"point_source.1={position=[0,0.3],signal=['sin(t)',0,0]}"},
          {"several signals", "reference"});
  refuses({"output.frequencies={from=0.1,to=1,count=20000}", "output.far_field=36000"},
          {"output.far_field", "20000 frequencies at 36000 angles"});
  refuses({"output.reference=0"}, {"output.reference", "zero"});
  check_mentions(solve(with({"output.frequencies=[1,3.9]", "scheme.degree=2"})).err,
                 {"next to no energy", "3.9"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
