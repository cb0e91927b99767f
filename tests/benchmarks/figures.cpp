// Draws the manual's convergence and run-time plots into a folder, and prints its table of orders.

#include "solver/problems.hpp"
#include "timing.hpp"

#include <kerf/mesh/plot.hpp>

#include <fmt/format.h>

#include <cmath>
#include <functional>

namespace kerf::bench {
namespace {

void paper_plot(const std::filesystem::path& folder, double degrees) {
  LogLogPlot plot{fmt::format("Two waves, cut at {}°", degrees), "h", "error in u1", {}, {1}};
  for (const auto& [name, stabilization] :
       {std::pair{"dod-paper", Stabilization::dod_paper}, {"dod", Stabilization::dod}}) {
    PlotSeries l1{fmt::format("L1, {}", name), {}};
    PlotSeries linf{fmt::format("L∞, {}", name), {}};
    for (int cells = 20; cells <= 640; cells *= 2) {
      Simulation simulation(test::line_mesh(cells, degrees, Role::interface),
                            test::two_waves(degrees), {0, stabilization});
      simulation.run();
      const Errors errors = simulation.errors();
      l1.points.push_back({1.0 / cells, errors.l1[0]});
      linf.points.push_back({1.0 / cells, errors.linf[0]});
    }
    plot.series.insert(plot.series.end(), {l1, linf});
  }
  write_plot(folder / fmt::format("two-waves-{}.png", degrees), plot);
}

void run_time_plot(const std::filesystem::path& folder) {
  LogLogPlot plot{"Sound reflected by a ramp", "seconds on one thread, with mesh and set-up",
                  "L2 error"};
  for (int degree = 0; degree <= max_degree; ++degree) {
    PlotSeries& series =
        plot.series.emplace_back(fmt::format("degree {}", degree), std::vector<Point>());
    for (int cells = degree == 0 ? 32 : 8; cells <= std::array{2048, 512, 256, 256}[degree];
         cells *= 2) {
      std::optional<Simulation> simulation;
      const double seconds = seconds_of([&] {
        simulation.emplace(test::line_mesh(cells, 30, Role::solid), test::ramp_reflection(),
                           Scheme{degree}, Execution{.threads = 1});
        simulation->run();
      });
      const std::vector<double> l2 = simulation->errors().l2;
      series.points.push_back({seconds, std::hypot(l2[0], l2[1], l2[2])});
    }
  }
  write_plot(folder / "run-time.png", plot);
}

void print_orders(std::string_view name, const std::function<Mesh(int, int)>& mesh,
                  const Problem& problem) {
  fmt::print("| {} |", name);
  for (int degree = 0; degree <= max_degree; ++degree) {
    const int cells = degree == 0 ? 256 : 32;
    const double coarse = test::l2_error(mesh(cells, degree), problem, {degree});
    const double fine = test::l2_error(mesh(2 * cells, degree), problem, {degree});
    fmt::print(" {:.1e} ({:.2f}) |", fine, std::log2(coarse / fine));
  }
  fmt::print("\n");
}

void order_table() {
  const auto line = [](double degrees, Role role) {
    return [=](int cells, int /*degree*/) { return test::line_mesh(cells, degrees, role); };
  };
  fmt::print("| Case | Degree 0 | Degree 1 | Degree 2 | Degree 3 |\n|---|---|---|---|---|\n");
  print_orders("Two waves, 40°", line(40, Role::interface), test::two_waves(40));
  print_orders("Two waves, 30°", line(30, Role::interface), test::two_waves(30));
  print_orders("Ramp reflection", line(30, Role::solid), test::ramp_reflection());
  print_orders("Bessel mode of a disc", test::disc_mesh, test::disc_mode());
  print_orders(
      "Rotation in an annulus", test::annulus_mesh,
      test::annulus_rotation(StreamFunction{[](Point p) { return -(p.x * p.x + p.y * p.y) / 2; }}));
}

} // namespace
} // namespace kerf::bench

int main(int argc, char** argv) {
  const std::filesystem::path folder = argc > 1 ? argv[1] : ".";
  kerf::bench::paper_plot(folder, 40);
  kerf::bench::paper_plot(folder, 30);
  kerf::bench::run_time_plot(folder);
  kerf::bench::order_table();
}
