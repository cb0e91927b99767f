#pragma once

#include <string>
#include <vector>

// In kerf::solver_io.

namespace kerf {

/// A line of column names, each of which a spreadsheet shows as text whatever it holds.
std::string csv_header(const std::vector<std::string>& names);

} // namespace kerf
