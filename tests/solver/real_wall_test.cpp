#include "plane_waves.hpp"
#include "rooms.hpp"
#include "support/refusal.hpp"

#include <boost/test/unit_test.hpp>

#include <numbers>

namespace kerf::test {
namespace {

constexpr Acoustics air{343, 1.2};
constexpr double air_impedance = 343 * 1.2;
constexpr double per_cycle = 2 * std::numbers::pi;

/// A wall, and the Z / ρc that it stands for.
struct KnownWall {
  BoundaryCondition condition;
  std::function<Complex(double frequency)> impedance;
};

Complex miki(double resistivity, double f) {
  return 1.0 + Complex(0.0699, 0.107) * std::pow(f / resistivity, -0.632);
}

KnownWall lining(double resistivity, double thickness) {
  return {Porous{resistivity, thickness}, [=](double f) {
            const Complex k = per_cycle * f / 343 *
                              (1.0 + Complex(0.109, 0.160) * std::pow(f / resistivity, -0.618));
            return Complex(0, 1) * miki(resistivity, f) / std::tan(k * thickness);
          }};
}

std::vector<KnownWall> known_walls() {
  const auto membrane = [](double f) { return Complex(0.7, 2 * (500 / f - f / 500)); };
  ImpedanceTable table;
  for (int f = 50; f <= 3000; f += 10) {
    table.rows.emplace_back(f, air_impedance * membrane(f));
  }
  return {{Impedance{2000}, [](double) { return 2000 / air_impedance; }},
          {Impedance{100}, [](double) { return 100 / air_impedance; }},
          {Absorption{0.36}, [](double) { return 9.0; }},
          {Porous{2e5}, [](double f) { return miki(2e5, f); }},
          lining(1e4, 0.05),
          {table, membrane}};
}

double short_pulse(double time) { return std::exp(-std::pow((time - 1e-3) / 2e-4, 2)); }

/// From the left side to an end at x = 0.487, between walls that lie off the grid lines.
Mesh tube_mesh() {
  return make_mesh({{0, 0}, {0.5, 0.05}, {20, 2}},
                   {{"tube", Role::fluid, Rectangle{{-1, 0.004}, {1, 0.041}}},
                    {"end", Role::solid, HalfPlane{{0.487, 0}, 90}}});
}

Problem quiet_air() {
  return {.equation = air,
          .initial = [](Point, double, std::span<double>) {},
          .default_boundary = Wall{}};
}

/// How far the reflection of the tube's end is from that of its model.
double misfit_in_tube(const KnownWall& wall, const std::vector<double>& frequencies) {
  Problem problem = quiet_air();
  problem.boundaries = {{"left", Absorbing{}}};
  problem.incident = plane_wave(problem, 0, short_pulse);
  problem.probes = {{0.2, 0.02}};
  problem.end_time = 0.04;
  const double rigid_step = Simulation(tube_mesh(), problem, {3}).setup().dt;
  problem.boundaries["end"] = wall.condition;
  Simulation simulation(tube_mesh(), problem, {3});
  BOOST_TEST(simulation.setup().dt == rigid_step);
  BOOST_TEST(simulation.setup().warnings.empty());
  simulation.run();
  const std::vector<ProbeSample> samples = simulation.take_probe_samples();
  double worst = 0;
  for (const double f : frequencies) {
    Complex total;
    Complex incident;
    for (const auto& [step, values] : samples) {
      const double time = simulation.time_at(step);
      total += std::polar(1.0, per_cycle * f * time) * values[0];
      incident += std::polar(1.0, per_cycle * f * time) * short_pulse(time - 0.2 / 343);
    }
    const Complex found =
        (total / incident - 1.0) * std::polar(1.0, -2 * per_cycle * f * 0.287 / 343);
    worst =
        std::max(worst, std::abs(found - (wall.impedance(f) - 1.0) / (wall.impedance(f) + 1.0)));
  }
  BOOST_TEST_MESSAGE("wall " << wall.condition.index() << ": " << worst);
  return worst;
}

} // namespace

BOOST_AUTO_TEST_SUITE(real_walls)

BOOST_AUTO_TEST_CASE(in_a_tube_each_reflects_as_its_model_says) {
  std::vector<KnownWall> walls = known_walls();
  walls.insert(walls.end(), {lining(2e3, 0.01), lining(2e3, 0.002), lining(1e4, 0.003)});
  for (const KnownWall& wall : walls) {
    BOOST_TEST(misfit_in_tube(wall, {100, 250, 500, 900, 1500}) < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(a_table_by_octaves_is_met_at_its_rows_and_beats_straight_lines_between_them) {
  const std::vector<double> octaves{125, 250, 500, 1000, 2000};
  KnownWall wall = lining(1e4, 0.05);
  ImpedanceTable table;
  for (const double f : octaves) {
    table.rows.emplace_back(f, air_impedance * wall.impedance(f));
  }
  wall.condition = table;
  BOOST_TEST(misfit_in_tube(wall, octaves) < 0.01);
  // Straight lines between the rows are off by 0.14.
  BOOST_TEST(misfit_in_tube(wall, {177, 354, 707, 1414}) < 0.1);
}

BOOST_AUTO_TEST_CASE(so_does_a_slanted_one_at_oblique_incidence) {
  constexpr double frequency = 600;
  const Mesh mesh = make_mesh({.cells = {14, 14}}, {Slope::above("wall", 0.2, Role::solid)});
  for (const auto& [condition, impedance] : known_walls()) {
    const double cosine = 0.6;
    const Complex reflection =
        (impedance(frequency) * cosine - 1.0) / (impedance(frequency) * cosine + 1.0);
    const auto amplitude = [=](Point p) -> Eigen::VectorXcd {
      const auto wave = [&](double up) -> Eigen::Vector3cd {
        const Vector way = 0.8 * Slope::along() + up * Slope::up();
        const double path = 0.8 * dot(Slope::along(), p - Point{}) + up * (Slope::height(p) - 0.2);
        return std::polar(1.0, per_cycle * frequency / 343 * path) *
               Eigen::Vector3cd(1, way.x / air_impedance, way.y / air_impedance);
      };
      return wave(cosine) + reflection * wave(-cosine);
    };
    Simulation simulation(mesh,
                          {.equation = air,
                           .exact = harmonic(amplitude, per_cycle * frequency),
                           .boundaries = {{"wall", condition}},
                           .default_boundary = Exact{},
                           .end_time = 0.015},
                          {3});
    simulation.run();
    BOOST_TEST_MESSAGE("wall " << condition.index() << ": " << simulation.errors().linf[0]);
    BOOST_TEST(simulation.errors().linf[0] < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(they_add_no_energy_in_random_rooms) {
  const std::vector<KnownWall> walls = known_walls();
  const char* more = std::getenv("KERF_ROOMS");
  for (unsigned seed = 0; seed < (more != nullptr ? std::stoul(more) : 24); ++seed) {
    const int degree = static_cast<int>(seed / walls.size() % 4);
    const Mesh mesh = make_mesh({.cells = {8, 8}}, random_room(seed, 8), degree,
                                degree > 0 ? Corners::split : Corners::as_cut);
    const Monitor monitor =
        run_noise(mesh, {.equation = air, .default_boundary = walls[seed % walls.size()].condition},
                  degree, 150);
    BOOST_TEST(monitor.energy_growth() <= 1e-14,
               "seed " << seed << " gains " << monitor.energy_growth());
    BOOST_TEST(monitor.mass_defect() < 1e-10,
               "seed " << seed << " misses " << monitor.mass_defect());
  }
}

BOOST_AUTO_TEST_CASE(pistons_and_pressures_deliver_their_amplitude_and_reflect_echoes) {
  const Field signal = [](Point, double t, std::span<double> value) { value[0] = short_pulse(t); };
  for (const auto& [condition, amplitude, reflection] :
       {std::tuple<BoundaryCondition, double, double>{Piston{signal}, air_impedance, 1},
        {GivenPressure{signal}, 1, -1}}) {
    Problem problem = quiet_air();
    problem.boundaries = {{"end", condition}};
    problem.probes = {{0.3, 0.01}};
    problem.end_time = 0.0055;
    Simulation simulation(tube_mesh(), problem, {3});
    simulation.run();
    double worst = 0;
    for (const auto& [step, values] : simulation.take_probe_samples()) {
      const auto after = [&, time = simulation.time_at(step)](double path) {
        return short_pulse(time - path / 343);
      };
      const double exact = after(0.187) + after(0.787) + reflection * (after(1.161) + after(1.761));
      worst = std::max(worst, std::abs(values[0] / amplitude - exact));
    }
    BOOST_TEST(worst < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_paddle_moves_water_at_its_velocity) {
  constexpr double depth = 10;
  Simulation simulation(
      make_mesh({{0, 0}, {10, 1}, {10, 1}}, {}),
      {.equation = WaterWaves{depth},
       .initial = [](Point, double, std::span<double>) {},
       .boundaries = {{"left", Piston{[](Point, double t, std::span<double> value) {
                         value[0] = 0.01 * std::erfc(4 - 4 * t);
                       }}},
                      {"right", Absorbing{}}},
       .default_boundary = Wall{},
       .probes = {{3, 0.5}},
       .end_time = 3},
      {3});
  simulation.run();
  const std::vector<double> last = simulation.take_probe_samples().back().values;
  BOOST_TEST(std::abs(last[1] / (0.02 * depth) - 1) < 1e-3);
  BOOST_TEST(std::abs(last[0] / (0.02 * std::sqrt(depth / 9.81)) - 1) < 1e-3);
}

BOOST_AUTO_TEST_CASE(walls_that_cannot_be_are_refused_or_doubted) {
  const auto set_up = [](const BoundaryCondition& wall, const Equation& equation = air) {
    Problem problem = quiet_air();
    problem.equation = equation;
    problem.default_boundary = Open{};
    problem.boundaries = {{"end", wall}};
    return Simulation(tube_mesh(), problem, {2}).setup();
  };
  check_refusal([&] { set_up(Impedance{-1}); }, {"'end'", "positive"});
  check_refusal([&] { set_up(Absorption{1.1}); }, {"0 to 1"});
  check_refusal([&] { set_up(Porous{1e4}, Elastic{}); }, {"for acoustics"});
  check_refusal([&] { set_up(ImpedanceTable{{{100, -5.0}, {200, 5.0}}}); }, {"give energy"});
  auto table = std::get<ImpedanceTable>(known_walls().back().condition);
  for (auto& row : table.rows) {
    row.second = std::conj(row.second);
  }
  check_mentions(set_up(table).warnings.at(0), {"exp(+iwt), so it is read that way"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
