#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// Stands in for a boundary's data on the faces of one cell, where the usual points would miss a
/// jump or a narrow feature. It is the polynomial with the same moments there.
class FineData {
public:
  FineData(const CellAxes& axes, const CellRule& rule, int degree);

  /// Where the data must be sampled.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  /// What makes the polynomial's value at a point of those samples.
  [[nodiscard]] Column weights_at(Point point) const;

private:
  [[nodiscard]] Column monomials(Vector point) const;

  CellAxes axes_;
  int degree_;
  double reach_ = 0;
  std::vector<Point> points_;
  Matrix to_coefficients_;
};

/// For those of the given cells that need it. All ranks decide alike.
std::map<CellId, FineData> fine_data(const Discretization& discretization, BoundaryId boundary,
                                     std::span<const CellId> cells);

} // namespace kerf
