#pragma once

#include "band/residual.hpp"
#include "discretization.hpp"

#include <span>

namespace kerf {

/// The upwind form with DoD's voices, for the test functions of one group. At degree 0, and where
/// no cell is small, it is the plain upwind form. See docs/method.md.
GroupResidual group_residual(const Discretization& parts, std::span<const CellId> group);

} // namespace kerf
