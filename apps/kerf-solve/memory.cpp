#include "memory.hpp"

#include <kerf/geometry/limits.hpp>
#include <kerf/mesh/summary.hpp>
#include <kerf/solver/memory.hpp>

#include <algorithm>

namespace kerf {

void refuse_hopeless_size(const Case& input, const std::vector<Shape>& shapes,
                          const Communicator& ranks) {
  const Grid& grid = input.grid.value();
  try {
    const MeshSize whole_box{1.0 * grid.cells[0] * grid.cells[1]};
    if (estimated_bytes(whole_box, input.problem, input.scheme, ranks) <= usable_memory()) {
      return;
    }
  } catch (const ProblemError&) { // a bad setting, which the simulation will name
    return;
  }

  // Most of the box may be solid, and a coarse mesh tells how much.
  constexpr int coarse_cells = 200;
  Grid coarse = grid;
  coarse.cells = {std::min(grid.cells[0], coarse_cells), std::min(grid.cells[1], coarse_cells)};
  std::optional<Mesh> sketch;
  try {
    sketch = make_mesh(coarse, shapes);
  } catch (const InputError&) {
    return; // the real grid may resolve what this one misses, or gives the right message
  }
  try {
    check_memory({summarize(*sketch).area / (grid.dx() * grid.dy())}, input.problem, input.scheme,
                 ranks);
  } catch (const ProblemError& error) {
    throw InputError(locate(input, error, *sketch));
  }
}

} // namespace kerf
