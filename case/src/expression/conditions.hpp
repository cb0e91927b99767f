#pragma once

#include "expression/expression.hpp"

namespace kerf {

/// For each condition in some code that varies, a function that is negative where it holds, and
/// falls steadily towards there if the condition's terms do. Those that `&&` and `||` join are one.
/// The functions refuse no value.
std::vector<Expressions> margins_of_conditions(const Code& code);

} // namespace kerf
