#include <kerf/case/convergence.hpp>

#include "file/case_tables.hpp"
#include "run/norms.hpp"
#include "run/set_up.hpp"

#include <kerf/mesh/plot.hpp>
#include <kerf/solver/csv.hpp>
#include <kerf/solver/run_directory.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

/// The case with this many cells along x, cells of the same shape, and no files.
Case refined(Case input, int columns) {
  std::array<int, 2>& cells = input.grid.value().cells;
  const double rows = std::round(static_cast<double>(columns) * cells[1] / cells[0]);
  cells = {columns, static_cast<int>(std::clamp<double>(rows, 1, std::numeric_limits<int>::max()))};
  input.output.directory.reset();
  return input;
}

std::string convergence_csv(const std::vector<RunResult>& runs) {
  std::vector<std::string> columns{"nx", "ny", "h", "steps"};
  for (const Norm& norm : norms) {
    for (const std::string& unknown : runs.front().unknowns) {
      columns.push_back(fmt::format("{}.{}", norm.key, unknown));
    }
  }
  std::string text = csv_header(columns);
  for (const RunResult& run : runs) {
    text += fmt::format("{},{},{}", fmt::join(run.grid.cells, ","), run.grid.h(), run.setup.steps);
    for (const Norm& norm : norms) {
      text += fmt::format(",{}", fmt::join((*run.errors).*norm.values, ","));
    }
    text += '\n';
  }
  return text;
}

LogLogPlot convergence_plot(const std::vector<RunResult>& runs) {
  constexpr std::size_t most_unknowns = 3; // more lines could not be told apart
  const RunResult& first = runs.front();
  LogLogPlot plot{.title = fmt::format("Convergence at degree {}", first.scheme.degree),
                  .x_label = "h",
                  .y_label = "error",
                  .slopes = {first.scheme.degree + 1.0}};
  for (std::size_t k = 0; k < std::min(first.unknowns.size(), most_unknowns); ++k) {
    for (const Norm& norm : norms) {
      PlotSeries series{fmt::format("{} {}", first.unknowns[k], norm.label), {}};
      for (const RunResult& run : runs) {
        series.points.push_back({run.grid.h(), ((*run.errors).*norm.values)[k]});
      }
      plot.series.push_back(std::move(series));
    }
  }
  return plot;
}

void check_study(const Case& input, const std::vector<int>& columns, const RunOptions& options) {
  if (columns.size() < 2 || columns.front() < 1 ||
      std::ranges::adjacent_find(columns, std::greater_equal()) != columns.end()) {
    throw InputError(
        fmt::format("a convergence study needs two or more rising counts of cells, not [{}]",
                    fmt::join(columns, ", ")));
  }
  if (options.mesh_file || options.restart) {
    throw InputError("a convergence study takes neither a mesh file nor a checkpoint");
  }
  if (!input.problem.exact) {
    throw InputError(fmt::format("{}: solution.exact: --convergence needs the exact solution",
                                 input.source->file_name));
  }
}

} // namespace

std::vector<RunResult> run_convergence(const Case& input, const std::vector<int>& columns,
                                       const RunOptions& options) {
  const Communicator& ranks = *options.execution.ranks;
  const std::vector<Shape> shapes = prepare_runs(input, options);
  std::optional<RunDirectory> directory; // taken first, so that no run is in vain
  ranks.together([&] {
    check_study(input, columns, options);
    if (input.output.directory && ranks.rank() == 0) {
      directory.emplace(*input.output.directory, options.note);
    }
  });
  std::vector<RunResult> runs;
  runs.reserve(columns.size());
  for (const int count : columns) {
    runs.push_back(CaseRun(refined(input, count), shapes, options).finish());
  }
  runs.back().directory = input.output.directory;
  ranks.together([&] {
    if (directory) {
      directory->move_results_aside();
      directory->write(RunDirectory::case_name,
                       fmt::format("{}\n# It ran with --convergence {}\n",
                                   resolved_case(input, runs.back().setup.cfl),
                                   fmt::join(columns, ",")));
      directory->write(RunDirectory::convergence_table_name, convergence_csv(runs));
      write_plot(directory->path() / RunDirectory::convergence_plot_name, convergence_plot(runs));
    }
  });
  return runs;
}

Errors observed_orders(const RunResult& coarse, const RunResult& fine) {
  const double refinement = std::log(coarse.grid.dx() / fine.grid.dx());
  Errors orders;
  for (const Norm& norm : norms) {
    const std::vector<double>& before = coarse.errors.value().*norm.values;
    const std::vector<double>& after = fine.errors.value().*norm.values;
    for (std::size_t k = 0; k < before.size(); ++k) {
      (orders.*norm.values).push_back(std::log(before[k] / after[k]) / refinement);
    }
  }
  return orders;
}

} // namespace kerf
