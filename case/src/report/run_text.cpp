#include <kerf/case/report.hpp>

#include "report/answer_report.hpp"
#include "run/norms.hpp"

#include <kerf/case/convergence.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string_view stabilization_words(Stabilization stabilization) {
  if (stabilization == Stabilization::none) {
    return "no stabilization";
  }
  return stabilization == Stabilization::dod ? "dod" : "dod-paper";
}

std::string boundary_lines(const MeshSummary& mesh) {
  constexpr std::size_t width = 96;
  std::string text;
  std::string line = "Lengths  ";
  for (const BoundaryLength& boundary : mesh.boundaries) {
    const std::string item = fmt::format(" {} {:.6g},", boundary.name, boundary.length);
    if (line.size() + item.size() > width) {
      text += std::exchange(line, "         ") + '\n';
    }
    line += boundary.length > 0 ? item : "";
  }
  return line.ends_with(',') ? text + line.substr(0, line.size() - 1) + '\n' : text;
}

std::string overview(const RunResult& run) {
  const Setup& setup = run.setup;
  std::string text =
      fmt::format("Mesh      {} cells on a {} grid; the smallest is {:.2g} of a grid cell\n",
                  run.mesh.cells, fmt::join(run.grid.cells, " x "), run.mesh.min_fraction);
  text += boundary_lines(run.mesh);
  text += fmt::format("Scheme    degree {}, {}; cells stabilized: {}", run.scheme.degree,
                      stabilization_words(run.scheme.stabilization), setup.stabilized_cells);
  if (setup.slowed_cells > 0) {
    text += fmt::format(", of them slowed: {}", setup.slowed_cells);
  }
  if (setup.collar_cells > 0) {
    text += fmt::format("; in collars: {}", setup.collar_cells);
  }
  if (!setup.material_cells.empty() || setup.slowest_speed < 0.999 * setup.wave_speed) {
    text += fmt::format("\nMedia     wave speeds from {:.4g} to {:.4g}", setup.slowest_speed,
                        setup.wave_speed);
    if (!setup.material_cells.empty()) {
      text += fmt::format("; cells in each material: {}", fmt::join(setup.material_cells, ", "));
    }
    if (setup.averaged_cells > 0) {
      text += fmt::format("; cells that average a jump: {}", setup.averaged_cells);
    }
  }
  for (const WallFit& fit : setup.wall_fits) {
    text += fmt::format("\nWall      {}: its reflection fits to {:.2g} at frequencies from {:.3g} "
                        "to {:.3g}, with {}",
                        fit.boundary, fit.error, fit.lowest_frequency, fit.highest_frequency,
                        counted(static_cast<std::int64_t>(fit.poles), "pole"));
  }
  text += fmt::format("\nTime      {} of {:.6g} to t = {:.6g}, at cfl {:.4g}",
                      counted(setup.steps, "step"), setup.dt, run.end_time, setup.cfl);
  if (run.first_step > 0) {
    text += fmt::format("; restarted after step {}", run.first_step);
  }
  if (run.resolution) {
    text += fmt::format(
        "\nCarries   wavelengths down to {:.3g} and frequencies up to {:.3g}, to 1% over this time",
        run.resolution->shortest_wavelength, run.resolution->highest_frequency);
    if (run.resolution->by_bending) {
      text += fmt::format(", judged by the bending wave of a plate {:.3g} thick",
                          setup.plate.value().thickness);
    }
  }
  text +=
      fmt::format("\nMachine   {} with {} and {:.1f} MB of state and operator{}\n",
                  counted(run.ranks, "rank"), counted(setup.threads, "thread"),
                  static_cast<double>(setup.bytes_per_rank) / 1e6, run.ranks > 1 ? " each" : "");
  if (run.directory) {
    text += fmt::format("Results   {}\n", run.directory->string());
  }
  return text;
}

std::string error_table(const RunResult& run) {
  const Errors& errors = run.errors.value();
  std::string text = fmt::format("\n{:<16}{:>14}{:>14}{:>14}\n", "Error", "L1", "L2", "Linf");
  for (std::size_t k = 0; k < run.unknowns.size(); ++k) {
    text += fmt::format("  {:<14}{:>14.6e}{:>14.6e}{:>14.6e}\n", run.unknowns[k], errors.l1[k],
                        errors.l2[k], errors.linf[k]);
  }
  return text;
}

std::string convergence_table(std::span<const RunResult> runs, std::size_t unknown) {
  std::string text =
      fmt::format("\n{:<16}", fmt::format("Error of {}", runs.front().unknowns[unknown]));
  for (const Norm& norm : norms) {
    text += fmt::format("{:>14}{:>7}", norm.label, "order");
  }
  for (std::size_t row = 0; row < runs.size(); ++row) {
    text += fmt::format("\n  {:<14}", fmt::format("{}", fmt::join(runs[row].grid.cells, " x ")));
    // The first run against itself gives no order.
    const Errors orders = observed_orders(runs[row == 0 ? 0 : row - 1], runs[row]);
    for (const Norm& norm : norms) {
      const double order = (orders.*norm.values)[unknown];
      text += fmt::format("{:>14.6e}{:>7}", (runs[row].errors.value().*norm.values)[unknown],
                          std::isfinite(order) ? fmt::format("{:.2f}", order) : "-");
    }
  }
  return text + '\n';
}

std::string monitor_table(const RunResult& run) {
  const Monitor& monitor = run.monitor.value();
  std::string text = fmt::format("\n{:<16}{:>14}{:>14}\n", "Monitor", "min", "max");
  for (std::size_t k = 0; k < run.unknowns.size(); ++k) {
    text += fmt::format("  {:<14}{:>14.6g}{:>14.6g}\n", run.unknowns[k], monitor.min[k],
                        monitor.max[k]);
  }
  text += fmt::format("  energy growth {:>14.2e}\n", monitor.energy_growth());
  return run.setup.damped
             ? text
             : text + fmt::format("  mass defect   {:>14.2e}\n", monitor.mass_defect());
}

std::string timer_table(const RunResult& run) {
  const Timings& seconds = run.seconds;
  const double total = seconds.setup + seconds.stepping + seconds.output;
  const auto row = [&](std::string_view stage, double spent) {
    return fmt::format("  {:<14}{:>14.3f}{:>13.0f}%", stage, spent, 100 * spent / total);
  };
  const double updates =
      static_cast<double>(run.mesh.cells) * static_cast<double>(run.setup.steps - run.first_step);
  const std::string rate = updates > 0 ? fmt::format("   {:.1f} million cell updates a second",
                                                     updates / seconds.stepping / 1e6)
                                       : "";
  return fmt::format("\n{:<16}{:>14}{:>14}\n{}\n{}\n{}{}\n{}\n{}\n", "Timer", "seconds", "share",
                     row("mesh", seconds.mesh), row("other set-up", seconds.setup - seconds.mesh),
                     row("stepping", seconds.stepping), rate, row("output", seconds.output),
                     row("total", total));
}

} // namespace

std::string text_report(std::span<const RunResult> runs) {
  if (runs.empty()) {
    throw InputError("there is no run to report");
  }
  const RunResult& last = runs.back();
  std::string text = overview(last);
  if (runs.size() > 1) {
    for (std::size_t unknown = 0; unknown < last.unknowns.size(); ++unknown) {
      text += convergence_table(runs, unknown);
    }
  } else if (last.errors) {
    text += error_table(last);
  }
  if (last.answers) {
    text += answer_tables(last);
  }
  if (last.monitor) {
    text += monitor_table(last);
  }
  return text + timer_table(last);
}

} // namespace kerf
