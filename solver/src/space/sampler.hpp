#pragma once

#include "space/space.hpp"

#include <functional>
#include <span>
#include <vector>

namespace kerf {

/// Where a function is evaluated on a cell, and how its coefficients follow from the values.
struct CellSamples {
  std::vector<Point> points;
  Matrix values;     ///< Points × modes.
  Column weights;    ///< They sum to one.
  Matrix projection; ///< Modes × points.
};

/// Cells of one shape, whose points a field can take in one call.
struct Batch {
  std::size_t offset = 0; ///< Of the first, among those that were asked for.
  std::size_t count = 0;
  const CellSamples& samples;    ///< All but its points hold for each cell.
  std::span<const Point> points; ///< Cell by cell.

  /// One cell's columns among those of all points.
  [[nodiscard]] auto of_cell(Matrix& values, std::size_t cell) const {
    const Eigen::Index each = samples.projection.cols();
    return values.middleCols(static_cast<Eigen::Index>(cell) * each, each);
  }
};

/// Evaluates fields on cells, for initial data, sources and errors.
class Sampler {
public:
  explicit Sampler(const Space& space);

  [[nodiscard]] CellSamples by_rule(CellId cell, const CellRule& rule) const;
  /// The cell's whole rule.
  [[nodiscard]] CellSamples of_piece(CellId cell) const;
  /// Few enough points to evaluate at every step; only for `projection`.
  [[nodiscard]] CellSamples thinned(CellId cell) const;

  /// The cells must all be pieces, or all lie in one run.
  void for_each_batch(CellRange cells, const std::function<void(const Batch&)>& visit) const;

private:
  const Space& space_;
  Point lower_;
  Vector spacing_;
  CellSamples whole_;
};

} // namespace kerf
