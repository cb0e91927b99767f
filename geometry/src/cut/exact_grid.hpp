#pragma once

#include "exact.hpp"

#include <string>

namespace kerf::detail {

/// One direction of the grid: the exact map between its coordinates and the user's.
class Axis {
public:
  Axis(double lower, double upper, int cells);

  [[nodiscard]] int cells() const { return cells_; }
  [[nodiscard]] const Rational& lower() const { return lower_; }
  [[nodiscard]] const Rational& step() const { return step_; }

  /// The user's coordinate at a grid coordinate.
  [[nodiscard]] Ratio coordinate(const Integer& numerator, const Integer& denominator) const;
  [[nodiscard]] Ratio coordinate(const Rational& at) const {
    return coordinate(at.get_num(), at.get_den());
  }
  /// The user's length of so many cells.
  [[nodiscard]] Ratio length(Ratio cells) const;

private:
  int cells_;
  Rational lower_;
  Rational step_;
  Integer common_denominator_;
  Integer scaled_lower_;
  Integer scaled_step_;
};

/// The grid in rational numbers.
struct ExactGrid {
  explicit ExactGrid(const Grid& checked_grid);

  /// The user's area of so many cells.
  [[nodiscard]] Ratio area(Ratio cells) const {
    return axes[0].length(axes[1].length(std::move(cells)));
  }
  /// "(x, y)" in the user's coordinates, for messages.
  [[nodiscard]] std::string describe(const ExactPoint& point) const;

  Grid grid;
  std::array<Axis, 2> axes;
};

} // namespace kerf::detail
