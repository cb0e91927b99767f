#pragma once

#include "exact.hpp"

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include <type_traits>

namespace kerf::detail {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
static_assert(std::is_same_v<Kernel::Exact_kernel::FT, Rational>, "CGAL must use GMPXX");

/// A point whose exact value is known from the start, so that it carries no history.
inline Kernel::Point_2 kernel_point(ExactPoint point) {
  return Kernel::Point_2::Rep(
      Kernel::Exact_kernel::Point_2(std::move(point[0]), std::move(point[1])));
}

} // namespace kerf::detail
