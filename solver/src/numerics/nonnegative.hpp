#pragma once

#include "numerics/linear_algebra.hpp"

#include <functional>

namespace kerf {

/// Least squares with no negative unknown, after Lawson and Hanson. It takes in one column at a
/// time, and stops early once the solution is good enough.
Column nonnegative_fit(const Matrix& columns, const Column& target,
                       const std::function<bool(const Column&)>& is_enough);

} // namespace kerf
