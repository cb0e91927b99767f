#pragma once

#include "../curves/nesting.hpp"
#include "table.hpp"

#include <span>

namespace kerf {

using PointRows = std::span<const PointRow>;

/// Splits rows into loops at the breaks that end one. Refuses a break that could be either.
std::vector<PointRows> split_into_loops(PointRows rows, const WarningSink& warn);

Ring points_of_rows(PointRows rows);

/// Refuses a loop that encloses nothing, or that crosses by more than rounding.
Region region_of_loops(const std::vector<PointRows>& loops, LoopOverlap overlap,
                       const WarningSink& warn);

/// Where the second surface starts, if both run from one edge to the other as in Lednicer's order.
/// The points decide, since the counts and blank lines of such files are often wrong.
std::optional<std::size_t> second_surface(PointRows rows);

/// Both surfaces as one loop.
std::vector<PointRow> joined_surfaces(PointRows rows, std::size_t second);

/// Says where the rows stop, if they sample a curve that ends far from its start.
std::optional<std::string> describe_open_curve(PointRows rows);

} // namespace kerf
