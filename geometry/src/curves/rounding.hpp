#pragma once

#include "circle.hpp"
#include "planar.hpp"

#include <map>

namespace kerf {

/// Tells from a file's coordinates how deep a crossing its rounding can cause.
class RoundingGauge {
public:
  void add(std::span<const Point> points) {
    for (const Point point : points) {
      grow_box(box_, point);
      ++places_[std::min(0, last_digit_place(point.x))];
      ++places_[std::min(0, last_digit_place(point.y))];
      count_ += 2;
    }
  }

  /// The digits that most coordinates have count, unless they are so few that the numbers must be
  /// meant as they stand.
  [[nodiscard]] double slack() const {
    const double size = longer_side(box_);
    double step = 0;
    std::size_t finer = 0;
    for (auto at = places_.begin(); 2 * finer < count_; finer += at++->second) {
      step = std::pow(10.0, at->first);
    }
    return std::max(1e-6 * size, step <= 2e-3 * size ? 1.5 * step : 0);
  }

private:
  Box box_ = empty_box;
  std::map<int, std::size_t> places_;
  std::size_t count_ = 0;
};

} // namespace kerf
