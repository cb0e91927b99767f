#pragma once

#include "operator/discretization.hpp"

#include <kerf/geometry/error.hpp>

namespace kerf {

/// The size beyond which a solution cannot have come from data of the given size.
double blow_up_limit(const Discretization& discretization, double data_scale, double time);

/// Names the step, the place and the likely cause.
RunError blow_up_error(const Discretization& discretization, std::int64_t step, CellId cell,
                       double size);

} // namespace kerf
