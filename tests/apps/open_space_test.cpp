#include "solve.hpp"

#include <kerf/geometry/point.hpp>

#include <fmt/format.h>

#include <numbers>

namespace kerf::test {
namespace {

/// The pressure that a Ricker pulse makes behind a rigid half plane which hangs from an edge, after
/// Macdonald.
double behind_half_plane(Point source, Point edge, Point listener, double time) {
  using std::numbers::pi;
  const auto angle_of = [&](Point point) {
    return pi + std::atan2(point.x - edge.x, point.y - edge.y);
  };
  const double near = norm(source - edge);
  const double far = norm(listener - edge);
  double sum = 0;
  for (const double angle :
       {angle_of(listener) - angle_of(source), angle_of(listener) + angle_of(source)}) {
    const double distance = std::sqrt(near * near + far * far - 2 * near * far * std::cos(angle));
    const double limit = std::asinh(2 * std::sqrt(near * far) / distance * std::cos(angle / 2));
    for (int k = 0; k < 3000; ++k) {
      const double phase =
          pi * 250 * (time - 0.006 - distance * std::cosh(limit - 1e-3 * (k + 0.5)) / 343);
      sum += 1e-3 * pi * 250 * (4 * phase * phase - 6) * phase * std::exp(-phase * phase);
    }
  }
  return sum / (4 * pi * 343 * 343);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(open_space, Workplace)

// The run ends before sound that has met the edge twice arrives.
BOOST_AUTO_TEST_CASE(on_rigid_ground_the_barrier_diffracts_as_a_half_plane) {
  report(example("barrier") + set({"boundary.bottom=wall", "shape.0.rectangle.upper=[0.0501,2.05]",
                                   "time.end=0.033", "output.frames=0", "output.frequencies="}));
  double peak = 0;
  double worst = 0;
  const auto probes = inspect({"tables", "out/barrier/probes.csv"})[0];
  for (const auto& row : probes["rows"]) {
    double exact = 0;
    for (const double source : {0.5, -0.5}) {
      for (const double listener : {1.1, -1.1}) {
        exact +=
            behind_half_plane({-3.1, source}, {0.05, 2.05}, {3.1, listener}, row[1].get<double>());
      }
    }
    peak = std::max(peak, std::abs(exact));
    worst = std::max(worst, std::abs(row[2].get<double>() - exact));
  }
  BOOST_TEST_MESSAGE("off by " << worst / peak);
  BOOST_TEST(worst < 0.03 * peak);
}

BOOST_AUTO_TEST_CASE(the_lined_ceiling_quietens_the_room) {
  const auto energy_left = [&](const std::string& ceiling) {
    report(example("room") + set({"grid.cells=[16,8]", "output.frames=0", ceiling}));
    return inspect({"tables", "out/room/history.csv"})[0]["rows"].back()[2].get<double>();
  };
  BOOST_TEST(energy_left("boundary.top.thickness=0.1") < 0.1 * energy_left("boundary.top="));
  check_mentions(list("out/room"), {"probe-listener.wav"});
}

BOOST_AUTO_TEST_CASE(a_table_of_impedances_is_fitted_and_a_restart_notices_another) {
  const auto write_table = [&](double resistance) {
    std::string rows = "frequency,real,imaginary\n";
    for (int f = 20; f < 600; f += 5) {
      rows += fmt::format("{},{},{}\n", f, resistance, 800 * (200.0 / f - f / 200.0));
    }
    write("z.csv", rows);
  };
  write_table(300);
  write("case.toml", read_file(example("room")[0]));
  const Arguments run = Arguments{"case.toml"} + set({R"(boundary.top={impedance={file="z.csv"}})",
                                                      "boundary.right=absorbing", "time.end=0.03",
                                                      "output.frames=0", "output.checkpoints=2"});
  BOOST_TEST(report(run)["wall_fits"]["top"]["error"].get<double>() < 2e-3);
  report(Arguments{"out/room/resolved-case.toml", "--restart", "out/room/checkpoint-0001.h5"} +
         set({"output.directory=again"}));
  BOOST_TEST(
      inspect({"differences", "out/room/checkpoint-0002.h5", "again/checkpoint-0002.h5"})[0] == 0);
  write_table(301);
  check_failure(solve(run + Arguments{"--restart", "out/room/checkpoint-0001.h5"}), 2,
                {"boundary.top.impedance"});
  check_failure(solve(run + set({"boundary.seats=absorbing"})), 2,
                {"boundary.seats", "only a side"});
  check_failure(solve(run + set({"boundary.top={thickness=1}"})), 2,
                {"boundary.top", "flow_resistivity"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
