// Prints rows of the table | what | Kerf | baseline | ratio | target |. Kerf's figures come from
// kerf-solve, with one exception. Arguments pick sections by name; without any, all run.

#include "baselines.hpp"
#include "support/mpirun.hpp"
#include "timing.hpp"

#include <kerf/case/case.hpp>
#include <kerf/solver/operator.hpp>
#include <kerf/solver/simulation.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <functional>

namespace kerf::bench {
namespace {

struct Job {
  std::string case_text;
  int threads = 1;
  int ranks = 1;
};

struct Result {
  nlohmann::json report;
  double peak_bytes = 0;

  [[nodiscard]] double seconds(const char* part) const { return report["seconds"][part]; }
  /// Cell updates a second; at degree 3 an update has four stages.
  [[nodiscard]] double rate() const {
    return report["mesh"]["cells"].get<double>() * report["steps"].get<double>() /
           seconds("stepping");
  }
};

Result solve(const Job& job) {
  const test::ScratchDir folder;
  test::Command command;
  if (job.ranks > 1) {
    command = test::mpirun(job.ranks);
  }
  command.insert(command.end(), {KERF_SOLVE, folder.write("case.toml", job.case_text), "--json",
                                 "--threads", std::to_string(job.threads)});
  const test::Outcome outcome = test::run(command);
  if (outcome.status != 0) {
    throw std::runtime_error(outcome.err);
  }
  return {nlohmann::json::parse(outcome.out), outcome.peak_bytes};
}

/// Runs both in turns, so that each pair meets the same load on the machine, and returns the pair
/// with the median ratio.
std::pair<double, double> median_pair(const std::function<double()>& first,
                                      const std::function<double()>& second, int repeats = 3) {
  std::vector<std::pair<double, double>> pairs(repeats);
  std::ranges::generate(pairs, [&] { return std::pair{first(), second()}; });
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
  return pairs[repeats / 2];
}

std::function<double()> rate_of(const Job& job) {
  return [job] { return solve(job).rate(); };
}

void print_row(std::string_view what, double kerf, double baseline, std::string_view unit,
               std::string_view target) {
  fmt::print("| {} | {:.4g} {} | {:.4g} {} | {:.2f} | {} |\n", what, kerf, unit, baseline, unit,
             kerf / baseline, target);
  std::fflush(stdout);
}

void print_rates(std::string_view what, std::pair<double, double> rates, std::string_view target) {
  print_row(what, rates.first / 1e6, rates.second / 1e6, "M/s", target);
}

/// Per update: the fewest bytes that one sweep per stage moves, and the kernel's vector operations.
void print_roofline(std::string_view what, double rate, double bytes, double operations) {
  static const double bandwidth = memory_bandwidth();
  static const double peak = peak_fma_rate();
  print_rates(fmt::format("{} against its memory roofline ({:.1f} GB/s)", what, bandwidth / 1e9),
              {rate, bandwidth / bytes}, "");
  print_rates(fmt::format("{} against its arithmetic roofline ({:.1f} G FMA/s)", what, peak / 1e9),
              {rate, peak / operations}, "");
}

std::string ramp_case(int cells, int steps) {
  std::string text = test::read_file(test::source_dir() / "data/ramp-advection.toml");
  const auto replace = [&](std::string_view old, const std::string& with) {
    text.replace(text.find(old), old.size(), with);
  };
  replace("cells = [160, 160]", fmt::format("cells = [{0}, {0}]", cells));
  replace("end = 0.5", fmt::format("end = {}", 0.4 * steps / cells));
  return text;
}

constexpr Circle disc{{0.5, 0.5}, 0.2};
const std::string disc_shape = fmt::format(
    "[[shape]]\nname = 'disc'\nrole = 'solid'\ncircle = {{ center = [{}, {}], radius = {} }}",
    disc.center.x, disc.center.y, disc.radius);

std::string sound_case(std::array<int, 2> cells, int degree, int steps, std::string_view shape) {
  const double cfl = degree == 0 ? 0.4 : 0.09;
  return fmt::format(R"toml(
    grid = {{ lower = [0, 0], upper = [1, {}], cells = [{}, {}] }}
    equation.type = "acoustics"
    solution.initial = ["2 + sin(9*x + 5*y)", "x", "y"]
    boundary.default = "wall"
    scheme = {{ degree = {}, cfl = {} }}
    time.end = {}
    {})toml",
                     1.0 * cells[1] / cells[0], cells[0], cells[1], degree, cfl,
                     cfl * steps / cells[0], shape);
}

void advection() {
  const auto rates = median_pair(
      rate_of({ramp_case(4096, 512)}), [] { return plain_advection_rate(4096, 128); }, 5);
  print_rates("Ramp advection, 4096², against a plain loop", rates, "≥ 1.8");
  print_roofline("Ramp advection", rates.first, 24, 4);
  print_row("Ramp advection, 4096², peak memory against the limit",
            solve({ramp_case(4096, 64)}).peak_bytes / 1e6, 400, "MB", "≤ 1");
}

void acoustics() {
  const auto rates = median_pair(rate_of({sound_case({2048, 2048}, 0, 320, disc_shape)}),
                                 [] { return plain_acoustics_rate(2048, 64); });
  print_rates("Acoustics round a disc, 2048², against a plain loop", rates, "≥ 0.7");
  print_roofline("Acoustics", rates.first, 72, 28);
}

/// For rates that are close: the machine's load drifts, so they take short turns in this process.
std::function<double()> turns_of(const std::string& case_text) {
  const Case input = parse_case(case_text, "benchmark.toml");
  const auto simulation = std::make_shared<Simulation>(
      make_mesh(input, read_shapes(input)), input.problem, input.scheme, Execution{.threads = 1});
  return [simulation] {
    const std::int64_t pass = simulation->setup().steps_per_pass;
    const std::int64_t steps = pass > 1 ? pass : 64; // which holds all turns of an analysis
    return static_cast<double>(steps * simulation->mesh().cell_count()) /
           seconds_of([&] { simulation->advance(steps); });
  };
}

std::pair<double, double> in_short_turns(const std::string& first, const std::string& second) {
  return median_pair(turns_of(first), turns_of(second), 41);
}

constexpr int endless = 100'000; // steps

void high_order() {
  const auto rates = in_short_turns(sound_case({512, 512}, 3, endless, disc_shape),
                                    sound_case({512, 512}, 3, endless, ""));
  print_row("Degree 3 acoustics round a disc, 512², time per unknown and stage against uncut",
            1e9 / rates.first / 120, 1e9 / rates.second / 120, "ns", "≤ 1.3");
}

void against_traces() {
  const auto baseline = [](int degree) { return [degree] { return trace_kernel_rate(degree); }; };
  for (const int degree : {2, 3}) {
    print_rates(
        fmt::format("Sound in a box of 1024² at degree {}, against the trace kernel", degree),
        median_pair(rate_of({sound_case({1024, 1024}, degree, 48, "")}), baseline(degree)),
        "≥ 0.7");
  }
  const std::string drum = "boundary.rim = 'soft'\n[[shape]]\nname = 'rim'\nrole = 'fluid'\ncircle "
                           "= { center = [0.5, 0.5], radius = 0.476 }";
  print_rates("A drum on 32² at degree 3, a quarter of it band, against the same",
              median_pair(rate_of({sound_case({32, 32}, 3, 1054, drum)}), baseline(3), 9), "≥ 0.3");
}

void graded() {
  for (const int degree : {0, 1, 2, 3}) {
    const std::string uniform = sound_case(
        degree == 0 ? std::array{2048, 2048} : std::array{512, 512}, degree, endless, "");
    if (degree == 0) {
      print_rates("Degree 0 sound in a uniform medium against one whose speed varies",
                  in_short_turns(uniform, "equation.sound_speed = '1 - x/2'" + uniform), "≤ 1.5");
    }
    const std::string varying =
        "equation.density = '2 + x*y'\nequation.sound_speed = '1 - x/2'" + uniform;
    print_rates(
        fmt::format("Degree {} sound in a uniform medium against one whose speed and density vary",
                    degree),
        in_short_turns(uniform, varying), "≤ 1.5");
  }
}

void layers() {
  const auto compare = [](const std::string& what, const std::string& closed) {
    print_rates(
        what + " on 512² between walls, against four absorbing sides",
        in_short_turns(closed, "boundary.left = 'absorbing'\nboundary.right = 'absorbing'\n"
                               "boundary.bottom = 'absorbing'\nboundary.top = 'absorbing'\n" +
                                   closed),
        "≤ 1.15");
  };
  for (const int degree : {0, 1, 2, 3}) {
    compare(fmt::format("Degree {} sound", degree), sound_case({512, 512}, degree, endless, ""));
  }
  for (const int degree : {0, 1, 2, 3}) {
    compare(fmt::format("A solid at degree {}", degree),
            "grid = { lower = [0, 0], upper = [1, 1], cells = [512, 512] }\n"
            "equation = { type = 'elastic', p_speed = 1, s_speed = 0.6 }\n"
            "solution.initial = ['2 + sin(9*x + 5*y)', 'x', 'y', 1, 1]\n"
            "boundary.default = 'free'\ntime.end = 100\nscheme.degree = " +
                std::to_string(degree));
  }
}

void answers() {
  const std::string plain =
      "point_source = [{ position = [0.1, 0.2], signal = ['ricker(20, t - 0.07)', 0, 0] }]\n"
      "grid = { lower = [0, 0], upper = [1, 1], cells = [64, 64] }\nequation.type = 'acoustics'\n"
      "solution.initial = [0, 0, 0]\nboundary.default = 'absorbing'\nscheme.degree = 3\ntime.end = "
      "5\n";
  const auto compare = [&](std::string_view what, const std::string& output,
                           std::string_view target) {
    print_rates(fmt::format("Degree 3 sound on 64², against the same with {}", what),
                in_short_turns(plain, plain + "[output]\n" + output), target);
  };
  compare("50 frequencies at probes, sections and the far field",
          "frequencies = { from = 5, to = 20, count = 50 }\nprobes = { a = [0.3, 0.3], b = [0.7, "
          "0.6] }\n"
          "sections = { a = [[0.5, 0], [0.6, 1]], b = [[0, 0.7], [1, 0.8]] }\nfar_field = 72",
          "≤ 1.1");
  compare("a map", "maps = [15]", "≤ 1.2");
  compare("the peak", "maps = ['peak']", "≤ 1.2");
}

void assembled() {
  const Mesh mesh = make_mesh({.cells = {512, 512}}, {{"disc", Role::solid, disc}}, 3);
  const auto matrix =
      assemble_operator(mesh, {.equation = Acoustics{}, .default_boundary = Wall{}}, {3}).rate;
  const Eigen::VectorXd in = Eigen::VectorXd::LinSpaced(matrix.cols(), 1, 2);
  Eigen::VectorXd out = in;
  const auto four_products = [&] {
    const double seconds = seconds_of([&] {
      for (int stage = 0; stage < 4; ++stage) {
        out.noalias() = matrix * in;
        keep(out(stage));
      }
    });
    return static_cast<double>(mesh.cell_count()) / seconds;
  };
  print_rates(fmt::format("Degree 3 acoustics round a disc, 512², against an Eigen sparse matrix "
                          "({} entries a row)",
                          matrix.nonZeros() / matrix.rows()),
              median_pair(rate_of({sound_case({512, 512}, 3, 32, disc_shape)}), four_products),
              "≥ 8");
}

void two_threads() {
  const auto compare = [](std::string_view what, const std::string& text, std::string_view target) {
    print_rates(fmt::format("{}, two threads against one", what),
                median_pair(rate_of({text, 2}), rate_of({text, 1})), target);
  };
  compare("Ramp advection, 4096²", ramp_case(4096, 512), "≥ 1.7");
  compare("Acoustics, 2048²", sound_case({2048, 2048}, 0, 320, disc_shape), "≥ 1.7");
  compare("Degree 3 acoustics, 512²", sound_case({512, 512}, 3, 64, disc_shape), "≥ 1.7");
}

void long_cluster() {
  const auto setup_seconds = [](int cells) {
    const std::string wall = fmt::format(
        "[[shape]]\nname = 'wall'\nrole = 'solid'\nline = {{ through = [0, {}], degrees = 0 }}",
        (1 - 1e-9) / cells);
    return solve({sound_case({cells, 4}, 0, 1, wall)}).seconds("setup");
  };
  print_row("Set-up with one cluster of 100,000 cells against one of 10,000",
            setup_seconds(100'000), setup_seconds(10'000), "s", "about 10");
}

void long_channel() {
  const auto solve_with = [](int cells) {
    const std::string channel =
        fmt::format("[[shape]]\nrole = 'fluid'\npolygon = [[0, 0.1], [1, 0.7], [1, {}], [0, {}]]",
                    0.7 + 1e-3 / cells, 0.1 + 1e-3 / cells);
    return solve({sound_case({cells, cells}, 2, 100, channel)});
  };
  const Result longer = solve_with(4000);
  const Result shorter = solve_with(400);
  print_row("Set-up with a slowed channel across 4,000 columns against 400",
            longer.seconds("setup"), shorter.seconds("setup"), "s", "about 10");
  print_row("The same, 100 steps", longer.seconds("stepping"), shorter.seconds("stepping"), "s",
            "about 10");
}

void collars() {
  const auto stepping_with = [](double tolerance) {
    const std::string rod =
        fmt::format("[[shape]]\ncircle = {{ center = [0.52, 0.47], radius = 0.2 "
                    "}}\nmaterial.density = 13\ntolerance = {}",
                    tolerance);
    return [=] { return solve({sound_case({8, 8}, 3, 4000, rod)}).seconds("stepping"); };
  };
  const auto [fine, coarse] = median_pair(stepping_with(1e-8), stepping_with(1e-4));
  print_row("Steps with a collar round a circle of 10,000 edges, against 100", fine, coarse, "s",
            "about 1");

  std::string comb;
  for (int k = 0; k < 12; ++k) {
    comb += fmt::format("[[shape]]\nrectangle = {{ lower = [-0.2, 0], upper = [0.2, {}] }}\n"
                        "rotate = 117\ntranslate = [{}, {}]\n",
                        k % 2 == 0 ? 1e-5 : 4e-3, 0.2 + 0.053 * k, 0.3 + 0.2 * (k % 3));
  }
  const auto seconds_of = [](const std::string& text, const char* cells) {
    return [=] {
      const Result run = solve({text});
      return 1e6 * run.seconds("stepping") / run.report["steps"].get<double>() /
             run.report[nlohmann::json::json_pointer(cells)].get<double>();
    };
  };
  const auto [slowed, whole] =
      median_pair(seconds_of(sound_case({11, 11}, 3, 400, comb), "/slowed_cells"),
                  seconds_of(sound_case({256, 256}, 3, 100, ""), "/mesh/cells"));
  print_row("A step at degree 3 of a slowed cell in a comb of plates, against a whole cell", slowed,
            whole, "µs", "");
}

void ranks() {
  if (KERF_HAS_MPI == 0) {
    return;
  }
  const std::string text = sound_case({4096, 4096}, 0, 64, disc_shape);
  const Result serial = solve({text});
  for (const int count : {2, 4}) {
    const Result shared = solve({text, 1, count});
    const double held = shared.report["bytes_per_rank"];
    print_row(fmt::format("Acoustics, 4096², state and operator on the largest of {} ranks against "
                          "one",
                          count),
              held / 1e6, serial.report["bytes_per_rank"].get<double>() / 1e6, "MB", "");
    print_row("The same, peak resident memory", shared.peak_bytes / 1e6, serial.peak_bytes / 1e6,
              "MB", "");
    print_row("The same, halo per step against two grid rows",
              shared.report["halo_bytes"].get<double>() / 1e3, 2 * 4096 * 24 / 1e3, "kB", "");
    if (count == 2) {
      print_rates("The same, speed against one rank", {shared.rate(), serial.rate()}, "");
    }
  }
}

} // namespace
} // namespace kerf::bench

int main(int argc, char** argv) {
  using namespace kerf::bench;
  const std::vector<std::string_view> chosen(argv + 1, argv + argc);
  // Those that allocate much come last: a child's peak memory starts from its parent's.
  const std::vector<std::pair<std::string_view, void (*)()>> sections{
      {"advection", advection},   {"acoustics", acoustics},   {"threads", two_threads},
      {"cluster", long_cluster},  {"channel", long_channel},  {"ranks", ranks},
      {"traces", against_traces}, {"high-order", high_order}, {"graded", graded},
      {"layers", layers},         {"answers", answers},       {"assembled", assembled},
      {"collars", collars}};
  for (const auto& [name, section] : sections) {
    if (chosen.empty() || std::ranges::find(chosen, name) != chosen.end()) {
      section();
    }
  }
}
