#pragma once

#include "view/vtu_format.hpp"

#include <kerf/solver/simulation.hpp>

namespace kerf {

/// Writes a simulation's states as VTU files. The geometry is encoded, and the modes are evaluated
/// at its points, only once.
class SolutionWriter {
public:
  /// Collective.
  explicit SolutionWriter(const Simulation& simulation);

  /// Collective. See `write_solution`.
  void write(const std::filesystem::path& vtu_file) const;

private:
  /// A run of whole cells, or one piece.
  struct AlikeCells {
    CellRange cells;
    std::size_t parts;      ///< Of each cell.
    std::size_t points;     ///< Of each cell; none at degree 0.
    std::size_t first_mode; ///< In `mode_values_`.
  };

  void lay_out(const Tessellation& parts);
  void pack_media();
  /// `extremes` becomes the largest mean of each unknown, and minus the smallest, in pairs.
  template <class PointValue> VtuValues pack(std::vector<double>& extremes) const;

  const Simulation& simulation_;
  std::size_t modes_;
  VtuNames names_;
  std::optional<VtuGeometry> geometry_;
  std::vector<AlikeCells> layout_;
  std::vector<PackedArray> media_;  ///< Cell arrays that all frames share.
  std::vector<double> mode_values_; ///< Point by point.
};

} // namespace kerf
