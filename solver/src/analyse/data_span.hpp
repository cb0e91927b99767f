#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// The time after which sources, boundary data and the incident wave stay under a millionth of
/// their peaks, judged by samples over the run. All ranks find the same.
double end_of_data(const Discretization& discretization);

} // namespace kerf
