#pragma once

#include "expression/expression.hpp"

#include <kerf/solver/field_structure.hpp>

namespace kerf {

/// As `batch_field`, with the bounds that follow from the code.
BatchField bounded_field(const Expressions& expressions);
/// With its terms too.
BatchField structured_field(const Expressions& expressions);

} // namespace kerf
