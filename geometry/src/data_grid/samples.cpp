#include "samples.hpp"

#include "../read/words.hpp"

#include <fmt/format.h>

namespace kerf {

void check_matrix_size(std::size_t rows, std::size_t columns) {
  if (rows == 0 || columns == 0) {
    throw InputError("there are no values");
  }
  if (rows > max_grid_values / columns) {
    throw InputError(
        fmt::format("{} rows of {} values are more than the limit of {} in all; crop or "
                    "coarsen the data",
                    rows, columns, max_grid_values));
  }
}

ValueMatrix transposed(const ValueMatrix& matrix) {
  ValueMatrix result{matrix.columns, matrix.rows, std::vector<double>(matrix.values.size())};
  for (std::size_t row = 0; row < matrix.rows; ++row) {
    for (std::size_t column = 0; column < matrix.columns; ++column) {
      result.values[column * matrix.rows + row] = matrix.values[row * matrix.columns + column];
    }
  }
  return result;
}

std::optional<double> parse_sample(std::string_view word) {
  if (const auto number = parse_decimal(word)) {
    const bool is_out_of_range = std::isnan(*number) && std::ranges::any_of(word, is_ascii_digit);
    return is_out_of_range ? std::numeric_limits<double>::infinity() : *number;
  }
  if (is_one_of(ascii_upper(word), {"", "NA", "N/A", "#N/A", "#NV", "<NA>", "NULL", "NONE"})) {
    return no_value;
  }
  return std::nullopt;
}

bool marks_no_data(double value, double mark) {
  // The least float is a common mark, and is seldom written with all its digits.
  return value == mark || (std::abs(mark) > 1e30 && std::abs(value / mark - 1) < 1e-5);
}

} // namespace kerf
