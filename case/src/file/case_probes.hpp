#pragma once

#include "file/case_tables.hpp"

namespace kerf {

/// Fills the problem's probes and their names from `output.probes`.
void read_probes(const Entry& table, Case& input);

/// The origin of the key that gave this probe, and its name if it is one of a line or a ring.
std::string probe_origin(const Entry& table, const std::string& name);

} // namespace kerf
