#pragma once

#include "numerics/runge_kutta.hpp"
#include "operator/share.hpp"
#include "stepping/source_form.hpp"

#include <memory>

namespace kerf {

/// The source as terms whose shapes are projected once, so that a step only asks for their signals.
/// Null if it has no terms, or they would take more memory than sampling it does. Throws
/// ProblemError.
std::unique_ptr<SourceForm> separated_source(const Share& share, const RungeKutta& method,
                                             const Threads& threads);

} // namespace kerf
