#pragma once

#include "table.hpp"

#include <span>

namespace kerf {

using PointRows = std::span<const PointRow>;

/// Splits rows into loops at the breaks that end one. Refuses a break that could be either.
std::vector<PointRows> split_into_loops(PointRows rows, const WarningSink& warn);

/// Refuses rows that enclose nothing.
Ring ring_of_rows(PointRows rows);

/// Says where the rows stop, if they sample a curve that ends far from its start.
std::optional<std::string> describe_open_curve(PointRows rows);

} // namespace kerf
