#include <kerf/geometry/detail/number_columns.hpp>

#include "../read/cells.hpp"
#include "../read/decode.hpp"
#include "../read/words.hpp"
#include "number_table.hpp"

#include <fmt/format.h>

#include <cmath>

namespace kerf {
namespace {

/// Runs of letters, but for those that follow a number and a space.
std::vector<std::string> words_of_heading(std::string_view text) {
  const auto is_letter = [](char c) { return is_ascii_letter(c) || (c & 0x80) != 0; };
  std::vector<std::string> words;
  for (auto start = std::ranges::find_if(text, is_letter); start != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_letter);
    std::string_view before(text.begin(), start);
    before.remove_suffix(before.ends_with(' ') ? 1 : 0);
    if (before.empty() || !is_ascii_digit(before.back())) {
      words.push_back(ascii_upper({start, end}));
    }
    start = std::find_if(end, text.end(), is_letter);
  }
  return words;
}

/// Such as ",,", which a spreadsheet leaves of an empty row.
bool has_only_separators(std::string_view line) {
  return without_comment(line).find_first_not_of(",;|\" \t") == std::string_view::npos;
}

/// The lines keep their numbers.
std::string with_empty_rows_blank(std::string_view text) {
  std::string kept;
  kept.reserve(text.size() + 1);
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    kept += has_only_separators(line) && without_comment(line) == line ? "" : line;
    kept += '\n';
  }
  return kept;
}

std::string_view text_above(std::string_view text, std::size_t line) {
  std::string_view rest = text;
  for (; line > 1; --line) {
    take_line(rest);
  }
  return text.substr(0, text.size() - rest.size());
}

/// A first row that starts with a damaged number would pass for a header.
void refuse_row_among_headings(std::string_view headings, char separator, std::size_t columns) {
  std::vector<std::string_view> cells;
  std::size_t last_line = 0;
  for (std::size_t line = 1; !headings.empty(); ++line) {
    const std::string_view content = without_comment(take_line(headings));
    if (!trim_blanks(content).empty()) {
      split_cells(content, separator, cells);
      last_line = line;
    }
  }
  const std::size_t numbers = count_numbers(cells);
  if (numbers > 0 && numbers + 1 >= columns) {
    throw line_error(last_line, excerpt(cells.front()) +
                                    " is not a number; if this line is a heading, start it with #");
  }
}

} // namespace

NumberColumns parse_number_columns(std::string_view bytes) {
  const std::string text = with_empty_rows_blank(plain_typography(decode_text(bytes)));
  if (trim_blanks(text).empty()) {
    throw InputError("the file is empty");
  }
  const NumberTable table = read_number_table(text);
  const std::vector<std::string>& names = table.names.empty() ? table.comment_names : table.names;
  NumberColumns result;
  result.lines = table.lines;
  const std::string_view headings = text_above(text, table.lines.front());
  refuse_row_among_headings(headings, find_separator(text), table.body.columns);
  result.heading_words = words_of_heading(headings);
  for (std::size_t index = 0; index < table.body.columns; ++index) {
    std::vector<double> column = table.column(index);
    const auto gap = std::ranges::find_if(column, [](double value) { return std::isnan(value); });
    if (gap != column.end()) {
      throw line_error(table.lines[static_cast<std::size_t>(gap - column.begin())],
                       fmt::format("column {} is empty or NaN", index + 1));
    }
    const bool numbers_rows = index == 0 && table.body.columns > 2 && !names.empty() &&
                              names[0].empty() &&
                              (counts_from(0, column) || counts_from(1, column));
    if (!numbers_rows) {
      result.columns.push_back(std::move(column));
      result.names.push_back(words_of_heading(index < names.size() ? names[index] : ""));
    }
  }
  return result;
}

} // namespace kerf
