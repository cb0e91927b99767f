#pragma once

#include <string_view>
#include <vector>

// How the lines of a table fall into cells.

namespace kerf {

inline constexpr std::size_t max_table_columns = 4096;

/// The separator that gives the most lines with two numbers. A space stands for any blanks.
char find_separator(std::string_view text);

/// The line without a comment at its end. Empty if the whole line is one.
std::string_view without_comment(std::string_view line);

/// Trimmed and unquoted, without the empty cells at the end.
void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells,
                 std::size_t max_columns = max_table_columns);

std::size_t count_numbers(const std::vector<std::string_view>& cells);

} // namespace kerf
