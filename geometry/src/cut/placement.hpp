#pragma once

#include "exact_grid.hpp"

#include <vector>

namespace kerf::detail {

/// The exact map from a shape's own coordinates to the grid's.
class Placer {
public:
  /// Throws InputError if the placement is not finite or its scale is not positive.
  Placer(const Placement& placement, const ExactGrid& exact_grid);

  ExactPoint operator()(Point point) const;
  /// The same in doubles, for estimates.
  [[nodiscard]] Point roughly(Point point) const;
  /// The part of a half plane that is in or near the box, as a ring. It may be empty.
  [[nodiscard]] std::vector<ExactPoint> clip(const HalfPlane& half_plane) const;

private:
  const ExactGrid& exact_grid_;
  Rational degrees_;
  bool is_stretched_;
  std::array<std::array<Rational, 3>, 2> rows_; ///< The factors of x, y and 1.
  std::array<std::array<double, 3>, 2> rough_rows_{};
};

} // namespace kerf::detail
