#pragma once

#include "exact_grid.hpp"

#include <span>

namespace kerf::detail {

/// The signed area and first moments of rings, as integers so that no sum needs reducing.
class Moments {
public:
  /// Of the edges from each point to the next. A ring repeats its first point at the end.
  static Moments of_path(std::span<const ExactPoint* const> points);

  Moments& operator+=(Moments other);
  [[nodiscard]] bool is_positive() const { return twice_area_ > 0; }

  /// Throws InputError if the area is too small for a double.
  [[nodiscard]] Piece piece(GridIndex cell, const ExactGrid& exact_grid) const;

private:
  void refine(const Integer& denominator);

  Integer denominator_{1}; ///< Of every coordinate.
  Integer twice_area_;
  std::array<Integer, 2> six_moments_;
};

struct EdgeMeasure {
  Vector scaled_normal; ///< To the right.
  double length = 0;
};

EdgeMeasure measure_edge(const ExactPoint& from, const ExactPoint& to, const ExactGrid& exact_grid);

} // namespace kerf::detail
