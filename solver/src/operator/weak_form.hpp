#pragma once

#include "operator/discretization.hpp"
#include "operator/residual.hpp"

#include <span>

namespace kerf {

/// The upwind form with DoD's voices, for the test functions of one group. At degree 0, and where
/// no cell is small, it is the plain upwind form. See docs/method.md.
GroupResidual group_residual(const Discretization& discretization, std::span<const CellId> group);

/// What drives a memory. For a spring, that is the jump of the tied components over its faces.
MemoryResidual memory_residual(const Discretization& discretization, const Item& memory);

} // namespace kerf
