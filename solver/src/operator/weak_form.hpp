#pragma once

#include "operator/discretization.hpp"
#include "operator/residual.hpp"

#include <span>

namespace kerf {

/// The upwind form with DoD's voices, for the test functions of one group. At degree 0, and where
/// no cell is small, it is the plain upwind form. See docs/method.md.
GroupResidual group_residual(const Discretization& discretization, std::span<const CellId> group);

} // namespace kerf
