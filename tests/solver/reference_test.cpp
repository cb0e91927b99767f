// The tables in reference/ come from an independent prototype.

#include "problems.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

/// The range of each wave over the values that it is shown.
struct WaveRanges {
  std::array<double, 2> low{}, high{};

  void include(std::span<const double> u) {
    std::ranges::transform(low, wave_values(u), low.begin(), std::ranges::min);
    std::ranges::transform(high, wave_values(u), high.begin(), std::ranges::max);
  }
  [[nodiscard]] double beyond(const WaveRanges& data) const {
    return std::max({0.0, high[0] - data.high[0], high[1] - data.high[1], data.low[0] - low[0],
                     data.low[1] - low[1]});
  }
};

} // namespace

BOOST_AUTO_TEST_SUITE(reference, *boost::unit_test::tolerance(1e-7))

BOOST_AUTO_TEST_CASE(two_waves_table) {
  const auto rows = reference_table("two-waves.csv");
  BOOST_TEST(rows.size() == 20U);
  for (const auto& row : rows) {
    BOOST_TEST_INFO_SCOPE(row.at("gamma") << " " << row.at("stabilization") << " " << row.at("n"));
    const auto number = [&](const char* column) { return std::stod(row.at(column)); };
    const Mesh mesh = line_mesh(std::stoi(row.at("n")), number("gamma"), Role::interface);
    WaveRanges data; // initial and inflow, up to the present step
    Problem problem = two_waves(number("gamma"));
    problem.initial = [&, exact = problem.exact](Point point, double time, std::span<double> u) {
      exact(point, time, u);
      data.include(u);
    };
    problem.default_boundary = Inflow{problem.initial};
    Simulation simulation(
        mesh, problem,
        {0, row.at("stabilization") == "dod" ? Stabilization::dod : Stabilization::dod_paper},
        {.threads = 1});
    data = {}; // set-up also looks between the points that the scheme takes
    for (const CellId cell : mesh.cells()) {
      std::array<double, 2> u{};
      simulation.mean(cell, u);
      data.include(u);
    }
    double overshoot = 0;
    simulation.run([&](const Simulation& now) {
      WaveRanges reached;
      std::array<double, 2> u{};
      for (const CellId cell : mesh.band()) {
        now.mean(cell, u);
        reached.include(u);
      }
      overshoot = std::max(overshoot, reached.beyond(data));
    });
    double smallest = 1;
    for (const CellId cell : mesh.band()) {
      smallest = std::min(smallest, mesh.fraction(cell));
    }
    const Errors errors = simulation.errors();
    BOOST_TEST(mesh.cell_count() == std::stoul(row.at("cells")));
    BOOST_TEST(smallest == number("min_fraction"));
    BOOST_TEST(errors.l1[0] == number("l1_u1"));
    BOOST_TEST(errors.l1[1] == number("l1_u2"));
    BOOST_TEST(errors.linf[0] == number("linf_u1"));
    BOOST_TEST(errors.linf[1] == number("linf_u2"));
    if (number("overshoot") > 0) {
      BOOST_TEST(overshoot == number("overshoot"));
    } else {
      BOOST_CHECK_LE(overshoot, 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(ramp_advection) {
  const Vector velocity{std::cos(std::numbers::pi / 6), std::sin(std::numbers::pi / 6)};
  const Problem problem{.equation = Advection{velocity},
                        .exact =
                            [=](Point point, double time, std::span<double> u) {
                              u[0] = std::sin(2 * std::numbers::pi *
                                              (dot(velocity, point - Point{}) - time));
                            },
                        .default_boundary = Exact{},
                        .end_time = 0.5};
  Simulation simulation(line_mesh(160, 30, Role::solid), problem);
  simulation.run();
  BOOST_TEST(simulation.setup().steps == 200);
  BOOST_TEST(simulation.errors().l1[0] == 1.1141646874e-2);
  BOOST_TEST(simulation.errors().linf[0] == 7.4007067420e-2);
}

BOOST_AUTO_TEST_CASE(ramp_reflection_at_degree_0) {
  const auto rows = reference_table("ramp-reflection-p0.csv");
  BOOST_TEST(rows.size() == 4U);
  for (const auto& row : rows) {
    BOOST_TEST_INFO_SCOPE(row.at("n"));
    Simulation simulation(line_mesh(std::stoi(row.at("n")), 30, Role::solid), ramp_reflection());
    simulation.run();
    const Errors errors = simulation.errors();
    const auto names = component_names(Acoustics{});
    BOOST_TEST(simulation.mesh().cell_count() == std::stoul(row.at("cells")));
    for (std::size_t a = 0; a < names.size(); ++a) {
      BOOST_TEST(errors.l1[a] == std::stod(row.at("l1_" + names[a])));
      BOOST_TEST(errors.linf[a] == std::stod(row.at("linf_" + names[a])));
    }
  }
}

BOOST_AUTO_TEST_CASE(ramp_reflection_at_higher_degrees) {
  const auto rows = reference_table("ramp-reflection-dg.csv");
  BOOST_TEST(rows.size() == 9U);
  for (const auto& row : rows) {
    const double ratio = l2_error(line_mesh(std::stoi(row.at("n")), 30, Role::solid),
                                  ramp_reflection(), {std::stoi(row.at("degree"))}) /
                         std::stod(row.at("l2_all_components"));
    BOOST_TEST_MESSAGE("degree " << row.at("degree") << ", n " << row.at("n") << ": " << ratio);
    BOOST_CHECK_LE(ratio, 1.25);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
