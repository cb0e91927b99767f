#pragma once

#include "numerics/runge_kutta.hpp"
#include "operator/share.hpp"
#include "stepping/source_form.hpp"

#include <memory>

namespace kerf {

/// The source, evaluated at every step wherever its bounds do not show it to be negligible.
///
/// If that is a small part of the mesh, its values are kept as patches. If not, they go into the
/// stages' bases, which takes less memory, but a trip over the whole state and a pass for each
/// step.
std::unique_ptr<SourceForm> sampled_source(const Share& share, const RungeKutta& method,
                                           const Threads& threads);

} // namespace kerf
