#pragma once

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <cmath>

namespace kerf::detail {

inline void check_scale(double scale) {
  if (!std::isfinite(scale) || scale <= 0) {
    throw InputError(fmt::format("the scale must be positive and finite, not {}", scale));
  }
}

} // namespace kerf::detail
