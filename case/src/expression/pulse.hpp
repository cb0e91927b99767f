#pragma once

#include "expression/code_builder.hpp"

#include <span>

namespace kerf {

/// Writes the pulse out in plain operations, which the passes over code know how to bound and
/// separate. Refuses a frequency, or a number of cycles, that is constant and not above zero.
Register emit_pulse(const Pulse& pulse, std::span<const Register> arguments, CodeBuilder& builder,
                    const ExpressionText& source);

} // namespace kerf
