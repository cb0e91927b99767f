#pragma once

#include <kerf/mesh/picture.hpp>
#include <kerf/solver/simulation.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <span>

// In kerf::solver_io. A file appears whole or not at all; a failed write throws RunError.

namespace kerf {

/// Collective. Writes the cell means and, above degree 0, the polynomials as point data.
/// The point data are floats unless those would lose the field.
/// With several ranks, NAME.vtu becomes NAME.pvtu with one piece per rank beside it.
void write_solution(const std::filesystem::path& vtu_file, const Simulation& simulation);

struct SolutionPicture {
  /// What to draw, from a place, the time and the unknowns there.
  std::function<double(Point, double time, std::span<const double> unknowns)> field{};
  FieldPicture style{};      ///< The default title is the time.
  std::optional<Box> zoom{}; ///< What to show. The default is the grid's box.
  int pixels = default_picture_pixels;
  std::size_t unknown = 0; ///< What to draw if `field` is empty, which is faster.
};

/// Collective. Draws the solution, with the walls and a colour bar, as .png or .svg.
void write_solution_picture(const std::filesystem::path& file, const Simulation& simulation,
                            const SolutionPicture& picture = {});

} // namespace kerf
