#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Lends the reading of text tables to Kerf's other libraries. Errors lack the file's name.

namespace kerf {

/// The part of a file that is the table, where the rest would be misread.
struct TablePart {
  std::size_t skip_lines = 0;
  std::vector<std::size_t> columns{}; ///< From 0, in the order wanted. By default all.
};

struct NumberColumn {
  std::vector<double> values; ///< All finite. Dates are seconds since that of the first row.
  /// Its name, and any unit on a line below that, in capitals. Empty without a header.
  std::string heading{};
};

struct NumberColumns {
  std::vector<NumberColumn> columns; ///< Of one length, which is not zero.
  std::vector<std::size_t> lines;    ///< Of each row.
  std::string heading{};             ///< All text above the numbers, in capitals.
  /// The column that the file is about, where its format tells.
  std::optional<std::size_t> main_column{};
};

/// Whatever the encoding, separator, titles and comments. Leaves out empty rows, and row numbers
/// that have no name in the header. Unless a part is given, the exports of some instruments are
/// known by their look. Throws InputError, also for a cell without a finite number.
NumberColumns parse_number_columns(std::string_view bytes, const TablePart& part = {});

/// Runs of letters, but for those that follow a number: "t (ms)" gives a column's unit, and "a
/// pulse of 5 ms" does not.
std::vector<std::string> words_of_heading(std::string_view text);

} // namespace kerf
