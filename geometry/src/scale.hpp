#pragma once

#include <kerf/geometry/shape.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf::detail {

inline void check_scale(double scale) {
  if (!std::isfinite(scale) || scale <= 0) {
    throw InputError(fmt::format("the scale must be positive and finite, not {}", scale));
  }
}

/// The most that a placement lengthens a line.
inline double greatest_scale(const Placement& placement) {
  check_scale(placement.stretch.x);
  check_scale(placement.stretch.y);
  return std::abs(placement.scale) * std::max(placement.stretch.x, placement.stretch.y);
}

} // namespace kerf::detail
