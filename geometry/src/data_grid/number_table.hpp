#pragma once

#include "samples.hpp"

#include <span>

namespace kerf {

/// The cells of a text table, before it is known what they mean.
struct NumberTable {
  ValueMatrix body;
  std::vector<std::size_t> lines; ///< Of each row.
  /// For each column, in capitals; or none. Some may be numbers, if the first is a word.
  std::vector<std::string> names;
  std::size_t names_line = 0;
  /// The words of the last comment above the numbers, if it has one for each column.
  std::vector<std::string> comment_names;
  /// The lines above the numbers that are a word with a number or two, as "dx = 0.5" is.
  std::vector<std::size_t> setting_lines;
  /// The first line with only empty cells, if no other row has an empty cell.
  std::optional<std::size_t> spacer_line;
  /// Whether an empty last column was dropped although no header shows that it is none.
  bool may_lack_last_column = false;
  /// Whether a number beyond the first row and column has neither a point nor an exponent.
  bool has_inner_integers = false;
  /// Whether the first row, and the first column, have only such numbers.
  std::array<bool, 2> edge_is_integers{true, true};

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return body.values[row * body.columns + column];
  }
  [[nodiscard]] std::vector<double> row(std::size_t index) const;
  [[nodiscard]] std::vector<double> column(std::size_t index) const;
  void drop_first_row();
  /// In the order given.
  void keep_columns(const std::vector<std::size_t>& kept);
  void drop_column(std::size_t index);
};

/// Whether the values are `first`, `first` + 1 and so on.
bool counts_from(double first, std::span<const double> values);

/// Passes over titles, comments and blank lines. Throws InputError for a row that has another
/// length than the rest, or a word among its numbers.
NumberTable read_number_table(std::string_view text);

} // namespace kerf
