#pragma once

#include <kerf/case/case_data.hpp>

namespace kerf {

/// To 1e-8 of its peak, unless it has a jump or a kink. Throws InputError.
SampledSignal tabulate(const SignalFunction& function, double end_time);

} // namespace kerf
