#pragma once

#include "expression/expression.hpp"

#include <kerf/solver/field.hpp>

namespace kerf {

/// Expressions of x, y and t, in this order, for many points at a time. Values and errors are
/// those of one call per point, to the bit.
BatchField batch_field(const Expressions& expressions);

} // namespace kerf
