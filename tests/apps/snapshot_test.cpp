#include "solve.hpp"

#include "record/solution_sampler.hpp"

#include <kerf/solver/recorder.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

constexpr Point disc_center{0.43, 0.52};
constexpr double disc_radius = 0.27;

/// Of the given degree, from 1 to 3.
double tilted_polynomial(int degree, Point p) {
  return std::pow(p.x - 0.7 * p.y, degree) + p.y * std::pow(p.x, degree - 1);
}

/// Sound round a disc of some thousand edges, with `p` at first and a velocity that differs from
/// it.
Simulation sound_round_a_disc(int degree, const std::function<double(Point)>& p) {
  const Problem problem{.equation = Acoustics{.sound_speed = 2, .density = 3},
                        .initial =
                            [p](Point at, double, std::span<double> u) {
                              u[0] = p(at);
                              u[1] = 2 * p({at.y, at.x});
                              u[2] = -p(at);
                            },
                        .default_boundary = Wall{},
                        .end_time = 0.01};
  Ring ring;
  for (int k = 0; k < 3000; ++k) {
    const double angle = 2 * std::numbers::pi * k / 3000;
    ring.push_back(disc_center + disc_radius * Vector{std::cos(angle), std::sin(angle)});
  }
  const Mesh mesh = make_mesh({.cells = {9, 7}}, {{"disc", Role::solid, Polygon{ring, {}}}});
  return {mesh, problem, {.degree = degree}, {.threads = 1}};
}

Point point_from(const nlohmann::json& pair) {
  return {pair[0].get<double>(), pair[1].get<double>()};
}

double ripples(Point p) { return std::sin(9 * p.x + 5 * p.y); }

} // namespace

BOOST_FIXTURE_TEST_SUITE(snapshots, Workplace)

BOOST_AUTO_TEST_CASE(let_vtk_rebuild_the_polynomials_beside_a_curve_from_few_points) {
  for (const int degree : {1, 2, 3}) {
    const auto exact = [degree](Point p) { return tilted_polynomial(degree, p); };
    const Simulation simulation = sound_round_a_disc(degree, exact);
    write_solution(*this / "a.vtu", simulation);
    const auto frame = inspect({"frames", "a.vtu"})[0];
    for (std::size_t k = 0; const auto& pair : frame["points"]) {
      const Point at = point_from(pair);
      BOOST_TEST_REQUIRE(norm(at - disc_center) > disc_radius - 1e-6);
      BOOST_TEST_REQUIRE(std::abs(frame["point_data"]["p"][k++].get<double>() - exact(at)) < 2e-7);
    }
    BOOST_TEST((degree == 1 || frame["points"].size() < 3000U));

    const auto samples = inspect({"interiors", "a.vtu"})[0];
    std::vector<bool> seen(simulation.mesh().cell_count());
    for (std::size_t part = 0; part < samples.size(); ++part) {
      const auto cell = frame["cell_data"]["cell"][part].get<std::size_t>();
      seen.at(cell) = true;
      std::array<double, 3> mean{};
      simulation.mean(CellId(cell), mean);
      BOOST_TEST(std::abs(frame["cell_data"]["vx"][part].get<double>() - mean[1]) < 1e-14);
      // In a curved triangle VTK's polynomial is one of the triangle's own coordinates.
      const Point at = point_from(samples[part]["at"]);
      const bool is_whole = simulation.mesh().fraction(CellId(cell)) == 1;
      BOOST_TEST(std::abs(samples[part]["vy"].get<double>() + exact(at)) <
                 (is_whole ? 3e-7 : 1e-5));
    }
    BOOST_TEST(std::ranges::count(seen, false) == 0);
  }
}

BOOST_AUTO_TEST_CASE(keep_fields_that_floats_would_lose) {
  for (const auto& [offset, size] : {std::pair{0.0, 1e-60}, {0.0, 1e60}, {1e5, 1e-3}}) {
    const auto exact = [offset, size](Point p) { return offset + size * p.x; };
    write_solution(*this / "a.vtu", sound_round_a_disc(2, exact));
    const auto frame = inspect({"frames", "a.vtu"})[0];
    for (std::size_t k = 0; const auto& pair : frame["points"]) {
      const double value = frame["point_data"]["p"][k++].get<double>();
      BOOST_TEST_REQUIRE(std::abs(value - exact(point_from(pair))) < 1e-3 * size);
    }
  }
}

BOOST_AUTO_TEST_CASE(of_a_run_are_those_that_single_calls_write) {
  Simulation simulation = sound_round_a_disc(2, ripples);
  const SolutionPicture picture{.pixels = 200, .unknown = 1};
  Recorder recorder(simulation, {.directory = *this / "out", .frames = 1, .picture = picture});
  recorder.record();
  simulation.advance(recorder.steps_until_due());
  recorder.record();
  write_solution(*this / "a.vtu", simulation);
  write_solution_picture(*this / "a.png", simulation, picture);
  BOOST_TEST((read("out/solution-0001.vtu") == read("a.vtu")));
  BOOST_TEST((read("out/frame-0001.png") == read("a.png")));
  BOOST_TEST((read("out/frame-0000.png") != read("a.png")));
  BOOST_CHECK_THROW(write_solution_picture(*this / "a.png", simulation, {.unknown = 3}),
                    InputError);
}

BOOST_AUTO_TEST_CASE(have_the_solution_in_each_pixel) {
  const SolutionPicture mixture{.field = [](Point at, double time, std::span<const double> u) {
    return at.x - at.y + time + u[0] * u[2];
  }};
  for (const int degree : {0, 1, 2, 3}) {
    Simulation simulation = sound_round_a_disc(degree, ripples);
    simulation.advance(1);
    const auto check = [&](const SolutionPicture& picture, const Box& box, int pixels) {
      Raster expected = make_raster(box, pixels);
      Raster found = expected;
      sample(expected, simulation.mesh(), [&](CellId cell, Point at) {
        std::array<double, 3> u{};
        simulation.evaluate(cell, at, u);
        return picture.field ? picture.field(at, simulation.time(), u) : u[picture.unknown];
      });
      SolutionSampler(simulation, picture, found).sample(found);
      BOOST_TEST(std::ranges::equal(found.values, expected.values, [](double a, double b) {
        return std::isnan(a) ? std::isnan(b) : std::abs(a - b) < 1e-12;
      }));
    };
    check(mixture, {{-0.1, -0.2}, {1.1, 1.05}}, 90);
    check({.unknown = 1}, {{0.3, 0.15}, {0.9, 0.6}}, 60);
    check({}, {{0, 0}, {1, 1}}, 5);
  }
}

// The modes at so many pixels are not kept, but found again for each picture.
BOOST_AUTO_TEST_CASE(zoom_into_one_cut_cell) {
  const auto exact = [](Point p) { return tilted_polynomial(3, p); };
  const Problem problem{.equation = Advection{{1, 0}},
                        .initial = [&](Point at, double, std::span<double> u) { u[0] = exact(at); },
                        .default_boundary = Open{},
                        .end_time = 0.01};
  const Mesh mesh =
      make_mesh({.cells = {4, 4}}, {{"floor", Role::solid, Rectangle{{-1, -1}, {2, 0.1}}}});
  const Simulation simulation(mesh, problem, {.degree = 3}, {.threads = 1});
  Raster expected = make_raster({{0.3, 0.12}, {0.4, 0.22}}, 700);
  Raster found = expected;
  sample(expected, mesh, [&](CellId, Point at) { return exact(at); });
  SolutionSampler(simulation, {}, found).sample(found);
  BOOST_TEST(std::ranges::equal(found.values, expected.values,
                                [](double a, double b) { return std::abs(a - b) < 1e-12; }));
}

BOOST_AUTO_TEST_CASE(of_the_airfoil_take_less_than_five_megabytes) {
  // With no cell at rest, as late in the run.
  report(example("airfoil") +
         set({"solution.initial=['sin(9*x + 7*y)', 'cos(8*x*y)', 'sin(x - 5*y)']", "time.end=4e-6",
              "output={directory='out',frames=1}"}));
  BOOST_TEST(std::filesystem::file_size(*this / "out/solution-0001.vtu") < 5'000'000U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
