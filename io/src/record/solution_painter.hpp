#pragma once

#include "solution_sampler.hpp"

#include "view/silhouette.hpp"

namespace kerf {

/// Draws the same picture of a simulation's states.
class SolutionPainter {
public:
  /// Collective.
  SolutionPainter(const Simulation& simulation, const SolutionPicture& picture);

  /// Collective. See `write_solution_picture`.
  void write(const std::filesystem::path& file);

private:
  const Simulation& simulation_;
  FieldPicture style_;
  Raster raster_;
  std::vector<bool> contours_; ///< Of the wave speed, where that varies. ///< Kept, as fresh pages
                               ///< cost as much as filling them.
  std::optional<SolutionSampler> sampler_;
  std::optional<Silhouette> silhouette_; ///< On the first rank.
};

} // namespace kerf
