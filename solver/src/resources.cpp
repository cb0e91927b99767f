#include "resources.hpp"

#include "stepping/stepper.hpp"

#include <kerf/geometry/limits.hpp>
#include <kerf/solver/memory.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <algorithm>

namespace kerf {
namespace {

double unknowns_per_cell(const Problem& problem, const Scheme& scheme) {
  return static_cast<double>(component_names(problem.equation).size()) * mode_count(scheme.degree);
}

} // namespace

double estimated_bytes(MeshSize size, const Problem& problem, const Scheme& scheme,
                       const Communicator& ranks) {
  check_settings(problem, scheme);
  const double unknowns = unknowns_per_cell(problem, scheme);
  const double stored_rows = 5 * unknowns * unknowns + 10 * unknowns + 20; // per assembled cell
  double per_cell = static_cast<double>(Stepper::vector_count(problem, scheme)) * unknowns;
  if (Flow::varies(problem.equation)) {
    per_cell += scheme.degree == 0 ? flow_planes : stored_rows;
  }
  return sizeof(double) * (per_cell * size.cells + stored_rows * size.band_cells) *
         ranks.ranks_on_machine() / ranks.size();
}

void check_memory(MeshSize size, const Problem& problem, const Scheme& scheme,
                  const Communicator& ranks) {
  if (const double needed = estimated_bytes(size, problem, scheme, ranks);
      needed > usable_memory()) {
    throw ProblemError(
        ProblemError::Part::size,
        fmt::format("{:.3g} cells at degree {} need about {:.1f} GB of memory on this "
                    "machine, which has {:.1f} GB; use fewer cells, a lower degree "
                    "or more machines",
                    size.cells, scheme.degree, needed / 1e9, usable_memory() / 1e9));
  }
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
  const auto cores = static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN));
  const int available = ranks.ranks_on_machine() == 1
                            ? Threads::available()
                            : std::min(Threads::available(), cores / ranks.ranks_on_machine());
  return Threads(static_cast<int>(
      std::max(1.0, std::min<double>(available, unknowns / least_unknowns_per_thread))));
}

} // namespace kerf
