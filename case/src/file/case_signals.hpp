#pragma once

#include "file/case_tables.hpp"

namespace kerf {

/// Makes the names of [signals] known. This comes before any expression is parsed.
void declare_signals(CaseSource& source);
/// Checks their keys, which may use the constants, and reads their files unless the use is a mesh.
std::map<std::string, SampledSignal> read_signals(const CaseSource& source, CaseUse use);

} // namespace kerf
