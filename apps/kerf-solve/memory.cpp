#include "memory.hpp"

#include <kerf/mesh/summary.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <algorithm>

namespace kerf {

void refuse_hopeless_size(const Case& input, const std::vector<Shape>& shapes,
                          const Communicator& ranks) {
  const Grid& grid = input.grid.value();
  const int degree = input.scheme.degree;
  const double coefficients = static_cast<double>(component_names(input.problem.equation).size()) *
                              (degree + 1) * (degree + 2) / 2;
  const double bytes_per_cell =
      coefficients * sizeof(double) * ranks.ranks_on_machine() / ranks.size();
  const double present =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (present <= 0 || bytes_per_cell * grid.cells[0] * grid.cells[1] <= present) {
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
  const double cells = summarize(*sketch).area / (grid.dx() * grid.dy());
  if (cells * bytes_per_cell > present) {
    const ProblemError error(
        ProblemError::Part::size,
        fmt::format(
            "about {:.2g} cells at degree {} need at least {:.1f} GB of memory on this "
            "machine, which has {:.1f} GB; use fewer cells, a lower degree or more machines",
            cells, degree, cells * bytes_per_cell / 1e9, present / 1e9));
    throw InputError(locate(input, error, *sketch));
  }
}

} // namespace kerf
