#pragma once

#include "file/case_tables.hpp"

namespace kerf {

/// A wall that takes up sound. Nothing for a table that has one other key; any more are refused.
std::optional<BoundaryCondition> read_yielding_wall(const Entry& table, const CaseSource& source);

} // namespace kerf
