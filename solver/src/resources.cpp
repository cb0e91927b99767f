#include "resources.hpp"

#include "settings.hpp"
#include "stepping/stepper.hpp"

#include <kerf/geometry/machine.hpp>
#include <kerf/solver/memory.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

namespace kerf {
namespace {

double unknowns_per_cell(const Problem& problem, const Scheme& scheme) {
  return static_cast<double>(component_names(problem.equation).size()) * mode_count(scheme.degree);
}

} // namespace

double estimated_bytes(MeshSize size, const Problem& problem, const Scheme& scheme,
                       const Communicator& ranks) {
  check_degree(scheme.degree);
  const double unknowns = unknowns_per_cell(problem, scheme);
  const double stored_rows = 5 * unknowns * unknowns + 10 * unknowns + 20; // per assembled cell
  const auto planes = kernel_planes(problem, scheme.degree);
  // No form of a source takes much more than a base for each stage.
  const std::size_t vectors = Stepper::vector_count(scheme, static_cast<bool>(problem.source)) +
                              2 * problem.analysis.maps.size() + (problem.analysis.peak ? 3 : 0);
  const double per_cell = static_cast<double>(vectors) * unknowns +
                          (planes ? static_cast<double>(*planes) : stored_rows);
  return sizeof(double) * (per_cell * size.cells + stored_rows * size.band_cells) *
         ranks.ranks_on_machine() / ranks.size();
}

void check_memory(MeshSize size, const Problem& problem, const Scheme& scheme,
                  const Communicator& ranks) {
  const auto require = [&](double needed, double usable, const char* where, const char* more) {
    if (needed > usable) {
      throw ProblemError(
          ProblemError::Part::size,
          fmt::format("{:.3g} cells at degree {} need about {:.1f} GB of memory {} {:.1f} GB; use "
                      "fewer cells, a lower degree or more {}",
                      size.cells, scheme.degree, needed / 1e9, where, usable / 1e9, more));
    }
  };
  const double needed = estimated_bytes(size, problem, scheme, ranks);
  require(needed / ranks.ranks_on_machine(), process_memory(),
          "in each process, which ulimit holds to", "ranks");
  require(needed, machine_memory(), "on this machine, which has", "machines");
}

Threads choose_threads(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                       const Execution& execution) {
  constexpr double least_unknowns_per_thread = 20'000;
  if (execution.threads < 0 || execution.threads > max_threads) {
    throw InputError(fmt::format("the number of threads must be 1 to {}, not {}", max_threads,
                                 execution.threads));
  }
  if (execution.threads > 0) {
    return Threads(execution.threads);
  }
  const Communicator& ranks = *execution.ranks;
  const double unknowns =
      unknowns_per_cell(problem, scheme) * static_cast<double>(mesh.cell_count()) / ranks.size();
  const bool chosen = ranks.ranks_on_machine() == 1 && std::getenv("OMP_NUM_THREADS") != nullptr;
  const double cpus =
      std::min(ranks.cpu_share(), std::ceil(cpu_quota()) / ranks.ranks_on_machine());
  const double available =
      chosen ? Threads::available() : std::min<double>(Threads::available(), cpus);
  return Threads(static_cast<int>(
      std::max(1.0, std::min<double>(available, unknowns / least_unknowns_per_thread))));
}

} // namespace kerf
