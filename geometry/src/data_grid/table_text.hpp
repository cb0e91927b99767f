#pragma once

#include <kerf/geometry/detail/number_columns.hpp>

// Rewrites the text of a table so that the one reader of tables takes it. Lines keep their numbers.

namespace kerf {

/// Blanks the lines that are skipped, and those with separators only; keeps the columns wanted.
std::string part_of_table(std::string_view text, const TablePart& part);

/// Turns each date of the form 2020-01-31 23:59:59 into the seconds since the first.
std::string with_dates_as_seconds(std::string_view text);

} // namespace kerf
