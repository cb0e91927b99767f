#pragma once

#include "operator/discretization.hpp"
#include "operator/residual.hpp"

// The springs' part of the weak form. It is skew, so they lose only what their medium damps.

namespace kerf {

/// The jump that stretches a spring, tested with its modes.
MemoryResidual spring_residual(const Discretization& discretization, SpringId id);

/// Adds the pull of the springs at a cell to the residuals of its voices.
void add_spring_loads(const Discretization& discretization, CellId cell, GroupResidual& group);

} // namespace kerf
