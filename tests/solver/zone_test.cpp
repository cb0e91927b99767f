#include "problems.hpp"
#include "thread_ranks.hpp"

#include "media/flow_medium.hpp"
#include "observe/solution.hpp"
#include "stepping/stepper.hpp"

#include <boost/test/unit_test.hpp>

namespace kerf::test {
namespace {

constexpr Vector wind{0.8, 0.6};

Problem blown_wave(Equation equation) {
  return {.equation = std::move(equation),
          .exact = [](Point p, double t,
                      std::span<double> u) { u[0] = std::sin(5 * (dot(wind, p - Point{}) - t)); },
          .default_boundary = Exact{},
          .end_time = 0.2};
}

/// The same wind as a varying flow, in the cells with x + y / 2 > 0.7.
Media two_zones(const Mesh& mesh) {
  Media media(mesh, blown_wave(Advection{wind}));
  std::vector<CellRange> cells;
  for (const CellId cell : mesh.cells()) {
    if (dot(mesh.centroid(cell) - Point{}, {1, 0.5}) > 0.7) {
      cells.push_back({cell, cell + 1});
    }
  }
  const VelocityField same{[](Point) { return wind; }};
  media.add_zone(std::make_shared<FlowMedium>(mesh, blown_wave(same)),
                 std::make_shared<Matter>(blown_wave(same), std::nullopt), cells);
  return media;
}

} // namespace

BOOST_AUTO_TEST_SUITE(zones)

BOOST_AUTO_TEST_CASE(two_media_with_their_own_kernels_act_as_one) {
  const Mesh mesh = line_mesh(40, 30, Role::interface);
  const Problem problem = blown_wave(Advection{wind});
  const double expected = l2_error(mesh, problem, {});
  for (const int count : {1, 3}) {
    double error = 0;
    std::size_t band_cells = 0;
    on_ranks(count, [&](const Ranks& ranks) {
      const Threads threads(2);
      const Share share(mesh, problem, {}, two_zones(mesh), threads, *ranks);
      Halo halo(*ranks, share.blocks);
      Stepper stepper(share, halo, threads, 5);
      const Solution solution(share, threads, *ranks);
      solution.project({problem.exact, ProblemError::Part::exact, ""}, stepper.state());
      const TimeStep& time = share.discretization.time;
      for (std::int64_t step = 0; step < time.steps; step += 5) {
        std::vector<double> times(6);
        std::ranges::generate(
            times, [&, next = step]() mutable { return time.dt * static_cast<double>(next++); });
        stepper.load(times);
        stepper.pass(5, [](const double*, const Column&, Peak) {});
      }
      const Errors errors = solution.errors(stepper.state(), problem.end_time);
      if (ranks->rank() == 0) {
        error = errors.l2[0];
        band_cells = share.band.rows.items.size();
      }
    });
    BOOST_TEST(error == expected, boost::test_tools::tolerance(1e-12));
    BOOST_TEST(band_cells < mesh.cell_count() / 3);
  }
}

BOOST_AUTO_TEST_CASE(hosts_stay_in_their_zone) {
  const Mesh mesh = line_mesh(12, 30, Role::interface);
  Media media(mesh, blown_wave(Advection{wind}));
  std::vector<CellRange> above;
  for (const CellId cell : mesh.cells()) {
    if (cross({std::sqrt(3.0), 1}, mesh.centroid(cell) - Point{0.2001, 0}) > 0) {
      above.push_back({cell, cell + 1});
    }
  }
  const VelocityField same{[](Point) { return wind; }};
  media.add_zone(std::make_shared<FlowMedium>(mesh, blown_wave(same)),
                 std::make_shared<Matter>(blown_wave(same), std::nullopt), above);
  const Space space(mesh, 2, Threads(1));
  const Hosts hosts(space, media, Collar(), 1);
  int guests = 0;
  for (const CellId cell : mesh.cells()) {
    guests += hosts.guest(cell) != nullptr ? 1 : 0;
    BOOST_CHECK(media.zone(hosts.leader(cell)) == media.zone(cell));
  }
  BOOST_TEST(guests > 8);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
