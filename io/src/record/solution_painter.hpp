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
  /// Collective. The picture's field now, or another that is known on each rank's cells.
  const Raster& sample_solution();
  const Raster& sample_field(const FieldFunction& field);
  /// On the first rank.
  [[nodiscard]] std::unique_ptr<Canvas> draw(const std::filesystem::path& file,
                                             const Raster& raster, const FieldPicture& style) const;
  [[nodiscard]] FieldPicture style_at(double time) const;
  [[nodiscard]] const Raster& raster() const { return raster_; }

private:
  const Raster& merged(const std::function<void()>& sample_own);

  const Simulation& simulation_;
  FieldPicture style_;
  Raster raster_;              ///< Kept, as fresh pages cost as much as filling them.
  std::vector<bool> contours_; ///< Of the wave speed, where that varies.
  std::optional<SolutionSampler> sampler_;
  std::optional<Silhouette> silhouette_; ///< On the first rank.
};

} // namespace kerf
