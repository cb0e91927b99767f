#pragma once

#include "expression/expression.hpp"

#include <kerf/solver/field_structure.hpp>

namespace kerf {

/// As `batch_field`, with the bounds and the terms that follow from the code.
BatchField structured_field(const Expressions& expressions);

} // namespace kerf
