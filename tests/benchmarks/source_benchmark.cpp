// Prints rows of the table | what | Kerf | baseline | ratio | target |: the time of a step with a
// source, over that of the same run without. Arguments pick degrees; without any, 0 and 3 run.

#include <kerf/case/case.hpp>
#include <kerf/solver/simulation.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ctime>

namespace kerf::bench {
namespace {

struct Example {
  std::string_view what, source, target;
  bool slow = false; ///< One step is long enough to time.
};

constexpr std::array<Example, 6> examples{{
    {"a Gaussian of width 0.01 times a signal",
     "'exp(-((x-0.2)^2 + (y-0.5)^2)/0.01^2) * sin(40*t)', 0, 0", "≤ 1.1"},
    {"a wave from a point, within 0.02 of it",
     "'hypot(x-0.2, y-0.5) < 0.02 ? sin(40*t*(1 + hypot(x-0.2, y-0.5))) : 0', 0, 0", ""},
    {"a moving Gaussian of width 0.01", "'exp(-((x-0.2-0.5*t)^2 + (y-0.15)^2)/0.01^2)', 0, 0", "",
     true},
    {"a standing wave everywhere", "'sin(3*x) * cos(5*y) * sin(40*t)', 0, 0", ""},
    {"a plane wave everywhere, in all three unknowns",
     "'sin(3*x + 5*y - 40*t)', 'cos(3*x + 5*y - 40*t)', '2*cos(3*x + 5*y - 40*t)'", ""},
    {"sin(x y t) everywhere", "'sin(x*y*t)', 0, 0", "", true},
}};

Simulation sound_round_disc(int cells, int degree, std::string_view source) {
  const Case input = parse_case(
      fmt::format(R"toml(
        grid = {{ lower = [0, 0], upper = [1, 1], cells = [{0}, {0}] }}
        shape = [{{ role = "solid", circle = {{ center = [0.5, 0.5], radius = 0.2 }} }}]
        equation.type = "acoustics"
        solution.initial = ["2 + sin(9*x + 5*y)", "x", "y"]
        {1}
        boundary.default = "wall"
        scheme.degree = {2}
        time.end = 1)toml",
                  cells, source.empty() ? "" : fmt::format("solution.source = [{}]", source),
                  degree),
      "benchmark.toml");
  return {make_mesh(input, read_shapes(input)), input.problem, input.scheme, {.threads = 1}};
}

/// In processor time, since a turn is short enough for another process to double it.
double milliseconds_a_step(Simulation& simulation, std::int64_t steps) {
  const std::clock_t start = std::clock();
  simulation.advance(steps);
  return 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC /
         static_cast<double>(steps);
}

// The machine's load drifts, so the two take short turns, and the median ratio is shown.
void compare(int degree, const Example& example) {
  const int cells = degree == 0 ? 1024 : 256;
  const std::int64_t steps = degree == 0 ? 32 : 8;
  Simulation with = sound_round_disc(cells, degree, example.source);
  Simulation without = sound_round_disc(cells, degree, "");
  std::array<std::pair<double, double>, 15> pairs;
  std::ranges::generate(pairs, [&] {
    return std::pair{milliseconds_a_step(with, example.slow ? steps / 8 : steps),
                     milliseconds_a_step(without, steps)};
  });
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
  const auto [first, second] = pairs[pairs.size() / 2];
  fmt::print("| A step at degree {} on {}² with a source, against none: {} | {:.3g} ms | {:.3g} ms "
             "| {:.2f} | {} |\n",
             degree, cells, example.what, first, second, first / second, example.target);
  std::fflush(stdout);
}

} // namespace
} // namespace kerf::bench

int main(int argc, char** argv) {
  const std::vector<std::string> chosen = argc > 1 ? std::vector<std::string>(argv + 1, argv + argc)
                                                   : std::vector<std::string>{"0", "3"};
  for (const std::string& degree : chosen) {
    for (const auto& example : kerf::bench::examples) {
      kerf::bench::compare(std::stoi(degree), example);
    }
  }
}
