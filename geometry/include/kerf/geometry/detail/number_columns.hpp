#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Lends the reading of text tables to Kerf's other libraries. Errors lack the file's name.

namespace kerf {

struct NumberColumns {
  std::vector<std::vector<double>> columns; ///< Of one length, which is not zero. All finite.
  std::vector<std::size_t> lines;           ///< Of each row.
  /// For each column, the words of its name, in capitals. No words without a header.
  std::vector<std::vector<std::string>> names;
  /// All words above the numbers, in capitals, but those behind a number: "t (ms)" gives a
  /// column's unit, and "a pulse of 5 ms" does not.
  std::vector<std::string> heading_words;
};

/// Whatever the encoding, separator, titles and comments. Leaves out empty rows, and row numbers
/// that have no name in the header. Throws InputError, also for a cell without a finite number.
NumberColumns parse_number_columns(std::string_view bytes);

} // namespace kerf
