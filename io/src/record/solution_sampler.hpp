#pragma once

#include "view/raster.hpp"

#include <kerf/solver/snapshot.hpp>

namespace kerf {

/// Fills rasters with a field of a simulation's states, on this rank's cells. Who owns each pixel,
/// and the modes there, are found only once.
class SolutionSampler {
public:
  /// For rasters like this one. Of the picture, only the field or the unknown is used.
  SolutionSampler(const Simulation& simulation, const SolutionPicture& picture,
                  const Raster& raster);

  /// Leaves the pixels of other cells alone.
  void sample(Raster& raster) const;

private:
  /// One number for each of the evenly spaced nodes across a whole cell; zero beyond the degree.
  using PerNode = std::array<double, max_degree + 1>;

  struct ShownRun {
    int j;
    Run run;
  };
  struct ShownPiece {
    CellId cell;
    std::vector<Pixel> pixels;
    std::vector<double> modes; ///< Pixel by pixel, or empty if they would take too much memory.
  };

  void add_run(int j, Run run);
  void add_piece(CellId cell);
  void tabulate_whole_modes(int j, const Run& run);
  /// A whole cell's polynomial at the nodes of a row of pixels.
  [[nodiscard]] PerNode along_row(const double* coefficients, int row) const;
  void sample_run(Raster& raster, const ShownRun& shown) const;
  void sample_piece(Raster& raster, const ShownPiece& shown) const;

  const Simulation& simulation_;
  decltype(SolutionPicture::field) field_;
  std::size_t unknown_;
  std::size_t modes_;
  PixelOwners owners_;
  std::vector<ShownRun> runs_;
  std::vector<ShownPiece> pieces_;
  std::size_t kept_mode_values_ = 0;
  std::vector<PerNode> row_modes_; ///< A whole cell's modes along each row of pixels, mode by mode.
  std::vector<PerNode> column_weights_; ///< Interpolate those at each column.
  std::vector<double> column_centers_;
};

} // namespace kerf
