// Prints rows of the table | what | Kerf | baseline | ratio | target |.

#include <kerf/mesh/mesh.hpp>

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <limits>
#include <numbers>
#include <set>

namespace {

using Edge = std::array<kerf::Point, 2>;

struct Cost {
  double seconds = std::numeric_limits<double>::infinity(); ///< Of processor time.
  double megabytes = 0;                                     ///< The peak of the whole process.
};

double to_seconds(timeval time) {
  return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

/// The best of some runs, each in a process of its own so that its memory can be told.
Cost cost_of(const std::function<void()>& work, int runs) {
  Cost cost;
  for (int run = 0; run < runs; ++run) {
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
      work();
      _exit(0);
    }
    int status = 1;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
      throw std::runtime_error("a benchmark run failed");
    }
    cost.seconds = std::min(cost.seconds, to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime));
    cost.megabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  }
  return cost;
}

kerf::Ring disc(int edges) {
  kerf::Ring ring;
  for (int k = 0; k < edges; ++k) {
    const double angle = 2 * std::numbers::pi * k / edges;
    ring.push_back({0.5 + 0.3 * std::cos(angle), 0.5 + 0.3 * std::sin(angle)});
  }
  return ring;
}

kerf::Mesh mesh_disc(int edges, int cells) {
  return kerf::make_mesh({.cells = {cells, cells}},
                         {{"disc", kerf::Role::solid, kerf::Polygon{disc(edges)}}});
}

Cost cost_of_disc(int edges, int cells, int runs) {
  return cost_of([=] { mesh_disc(edges, cells); }, runs);
}

/// The disc's edges, and the sides of the grid cells that they cut.
std::vector<Edge> edges_to_arrange(int edges, int cells) {
  const kerf::Ring ring = disc(edges);
  std::vector<Edge> all;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    all.push_back({ring[k], ring[(k + 1) % ring.size()]});
  }
  const kerf::Mesh mesh = mesh_disc(edges, cells);
  std::set<std::array<int, 4>> sides;
  for (const kerf::CellId cell : mesh.band()) {
    const auto [i, j] = mesh.grid_index(cell);
    sides.insert(
        {{i, j, i + 1, j}, {i, j + 1, i + 1, j + 1}, {i, j, i, j + 1}, {i + 1, j, i + 1, j + 1}});
  }
  const double h = 1.0 / cells;
  for (const auto [i, j, k, l] : sides) {
    all.push_back({{{i * h, j * h}, {k * h, l * h}}});
  }
  return all;
}

void arrange_bare(const std::vector<Edge>& edges) {
  using Traits = CGAL::Arr_segment_traits_2<CGAL::Exact_predicates_exact_constructions_kernel>;
  std::vector<Traits::X_monotone_curve_2> segments;
  segments.reserve(edges.size());
  for (const auto& [from, to] : edges) {
    segments.emplace_back(Traits::Point_2(from.x, from.y), Traits::Point_2(to.x, to.y));
  }
  CGAL::Arrangement_2<Traits> arrangement;
  CGAL::insert_empty(arrangement, segments.begin(), segments.end());
}

void print_times(std::string_view what, Cost kerf, Cost baseline, std::string_view target) {
  fmt::print("| {} | {:.3g} s | {:.3g} s | {:.2f} | {} |\n", what, kerf.seconds, baseline.seconds,
             kerf.seconds / baseline.seconds, target);
}

} // namespace

int main() {
  const Cost base = cost_of_disc(4096, 4096, 5);
  const Cost finer = cost_of_disc(4096, 40960, 3);
  const std::array by_vertices{cost_of_disc(10'000, 4096, 5), cost_of_disc(100'000, 4096, 3),
                               cost_of_disc(1'000'000, 4096, 1)};
  const std::vector<Edge> edges = edges_to_arrange(4096, 4096);
  const Cost bare = cost_of([&] { arrange_bare(edges); }, 5);

  print_times("Mesh a disc of 4,096 edges on 4096², against the bare CGAL arrangement", base, bare,
              "≤ 2");
  fmt::print("| Its peak memory | {:.0f} MB | | | < 150 MB |\n", base.megabytes);
  print_times("The same disc on 40960², against 4096²", finer, base, "about 10, not 100");
  print_times("A disc of 100,000 edges, against 10,000", by_vertices[1], by_vertices[0], "≤ 13");
  print_times("A disc of 1,000,000 edges, against 100,000", by_vertices[2], by_vertices[1], "≤ 13");
  fmt::print("| Its peak memory, against 100,000 edges | {:.0f} MB | {:.0f} MB | {:.2f} | ≤ 13 |\n",
             by_vertices[2].megabytes, by_vertices[1].megabytes,
             by_vertices[2].megabytes / by_vertices[1].megabytes);
}
