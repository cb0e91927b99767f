#pragma once

#include "file/case_tables.hpp"

namespace kerf {

/// Makes the names of [signals] known. This comes before any expression is parsed.
void declare_signals(CaseSource& source);
/// Checks their keys, which may use the constants. Each is read when it is first asked for.
void prepare_signals(const CaseSource& source);

} // namespace kerf
