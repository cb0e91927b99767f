#include "run/memory.hpp"

#include "file/case_tables.hpp"

#include <kerf/mesh/summary.hpp>
#include <kerf/solver/memory.hpp>

#include <algorithm>

namespace kerf {
namespace {

/// The solver's refusal of so many cells, if it has one.
std::optional<std::string> size_refusal(double cells, const Case& input,
                                        const Communicator& ranks) {
  try {
    check_memory({cells}, input.problem, input.scheme, ranks);
    return std::nullopt;
  } catch (const ProblemError& error) {
    if (error.part() != ProblemError::Part::size) {
      throw InputError(locate(input, error));
    }
    return locate(input, error);
  }
}

/// Most of the box may be solid, and a coarse mesh tells how much.
std::optional<double> sketched_area(Grid grid, const std::vector<Shape>& shapes) {
  constexpr int coarse_cells = 200;
  grid.cells = {std::min(grid.cells[0], coarse_cells), std::min(grid.cells[1], coarse_cells)};
  try {
    return summarize(make_mesh(grid, shapes)).area;
  } catch (const InputError&) {
    return std::nullopt; // the real grid may resolve what this one misses, or says what is wrong
  }
}

} // namespace

void refuse_hopeless_size(const Case& input, const std::vector<Shape>& shapes,
                          const Communicator& ranks) {
  const Grid& grid = grid_of(input);
  if (!size_refusal(1.0 * grid.cells[0] * grid.cells[1], input, ranks)) {
    return;
  }
  if (const std::optional<double> area = sketched_area(grid, shapes)) {
    if (const auto refusal = size_refusal(*area / (grid.dx() * grid.dy()), input, ranks)) {
      throw InputError(*refusal);
    }
  }
}

} // namespace kerf
