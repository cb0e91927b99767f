// Prints rows of the table | what | Kerf | baseline | ratio | target |.

#include <kerf/mesh/mesh.hpp>

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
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

using Work = std::function<void()>;

/// Runs in a process of its own, so that its memory can be told. Keeps the best time.
void measure(Cost& cost, const Work& work) {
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

/// The two take turns, so that both meet the same load on the machine.
std::array<Cost, 2> compare(std::string_view what, const Work& kerf, const Work& baseline, int runs,
                            std::string_view target) {
  std::array<Cost, 2> costs;
  for (int run = 0; run < runs; ++run) {
    measure(costs[0], kerf);
    measure(costs[1], baseline);
  }
  fmt::print("| {} | {:.3g} s | {:.3g} s | {:.2f} | {} |\n", what, costs[0].seconds,
             costs[1].seconds, costs[0].seconds / costs[1].seconds, target);
  return costs;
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

Work meshing(int edges, int cells) {
  return [=] { mesh_disc(edges, cells); };
}

/// Walks along each edge from one grid line to the next.
std::vector<kerf::GridIndex> cells_under(const std::vector<Edge>& edges, int cells) {
  const auto strip = [cells](double coordinate) { return static_cast<int>(coordinate * cells); };
  std::vector<kerf::GridIndex> found;
  for (const auto& [from, to] : edges) {
    const kerf::Vector along = to - from;
    const auto exit_time = [cells](int index, double start, double speed) {
      return std::abs(((index + (speed > 0 ? 1.0 : 0.0)) / cells - start) / speed);
    };
    kerf::GridIndex cell = found.emplace_back(kerf::GridIndex{strip(from.x), strip(from.y)});
    for (int steps = std::abs(strip(to.x) - cell.i) + std::abs(strip(to.y) - cell.j); steps > 0;
         --steps) {
      if (exit_time(cell.i, from.x, along.x) < exit_time(cell.j, from.y, along.y)) {
        cell.i += along.x > 0 ? 1 : -1;
      } else {
        cell.j += along.y > 0 ? 1 : -1;
      }
      found.push_back(cell);
    }
  }
  return found;
}

/// The disc's edges, and the sides of the grid cells that they cut.
std::vector<Edge> edges_to_arrange(int edges, int cells) {
  const kerf::Ring ring = disc(edges);
  std::vector<Edge> all;
  all.reserve(ring.size());
  for (std::size_t k = 0; k < ring.size(); ++k) {
    all.push_back({ring[k], ring[(k + 1) % ring.size()]});
  }
  std::set<std::array<int, 4>> sides;
  for (const auto [i, j] : cells_under(all, cells)) {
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

} // namespace

int main() {
  const std::vector<Edge> edges = edges_to_arrange(4096, 4096);

  const auto costs = compare(
      "Mesh a disc of 4,096 edges on 4096², against the bare CGAL arrangement", meshing(4096, 4096),
      [&] { arrange_bare(edges); }, 7, "≤ 2");
  fmt::print("| Its peak memory | {:.0f} MB | | | < 150 MB |\n", costs[0].megabytes);
  compare("The same disc on 40960², against 4096²", meshing(4096, 40960), meshing(4096, 4096), 1,
          "about 10, not 100");
  compare("A disc of 100,000 edges, against 10,000", meshing(100'000, 4096), meshing(10'000, 4096),
          3, "≤ 13");
  const auto [million, tenth] =
      compare("A disc of 1,000,000 edges, against 100,000", meshing(1'000'000, 4096),
              meshing(100'000, 4096), 1, "≤ 13");
  fmt::print("| Its peak memory, against 100,000 edges | {:.0f} MB | {:.0f} MB | {:.2f} | ≤ 13 |\n",
             million.megabytes, tenth.megabytes, million.megabytes / tenth.megabytes);
}
