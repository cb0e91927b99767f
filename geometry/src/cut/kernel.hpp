#pragma once

#include "exact.hpp"

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include <type_traits>

namespace kerf::detail {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
static_assert(std::is_same_v<Kernel::Exact_kernel::FT, Rational>, "CGAL must use GMPXX");

/// A point that carries no history of operations. A corner of the grid needs no rationals at all.
inline Kernel::Point_2 kernel_point(const ExactPoint& point) {
  const auto& [x, y] = point;
  const auto is_int = [](const Rational& value) {
    return value.get_den() == 1 && value.get_num().fits_sint_p();
  };
  if (is_int(x) && is_int(y)) {
    return {x.get_num().get_d(), y.get_num().get_d()};
  }
  return Kernel::Point_2::Rep(Kernel::Exact_kernel::Point_2(x, y));
}

} // namespace kerf::detail
