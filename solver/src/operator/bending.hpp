#pragma once

#include <kerf/solver/observations.hpp>

namespace kerf {

/// The bending waves of a plate that keep their phase to a tolerance over a time, on cells of a
/// size.
Resolution bending_resolution(const Plate& plate, double cell_size, int degree, double duration,
                              double tolerance);

} // namespace kerf
