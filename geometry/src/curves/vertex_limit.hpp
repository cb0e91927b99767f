#pragma once

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <cstddef>

namespace kerf {

/// The most vertices that one file or one curved shape may have.
inline constexpr std::size_t max_outline_vertices = 10'000'000;

/// Refuses a file before it is parsed, by a count of what stands with each point.
inline void check_point_count(std::size_t count) {
  if (count > max_outline_vertices) {
    throw InputError(fmt::format("the file has more than {} points", max_outline_vertices));
  }
}

/// Refuses a tolerance before its vertices are made. The count may be too large for any integer.
inline void check_vertex_estimate(double count) {
  if (!(count <= static_cast<double>(max_outline_vertices))) {
    throw InputError(fmt::format("the tolerance needs about {:.3g} vertices and the limit is {}; "
                                 "give a larger tolerance",
                                 count, max_outline_vertices));
  }
}

} // namespace kerf
