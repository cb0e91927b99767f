#include <kerf/geometry/detail/number_columns.hpp>

#include "../read/cells.hpp"
#include "../read/decode.hpp"
#include "../read/words.hpp"
#include "instruments.hpp"
#include "number_table.hpp"
#include "table_text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace kerf {
namespace {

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

/// Each column's name, with what the lines below it add, such as a unit.
std::vector<std::string> column_headings(const NumberTable& table, std::string_view above,
                                         char separator) {
  std::vector<std::string> headings = table.names.empty() ? table.comment_names : table.names;
  const bool has_names = !headings.empty();
  headings.resize(table.body.columns);
  std::vector<std::string_view> cells;
  std::vector<std::string> joined; // blanks also part a name from its unit, as in "t (ms)"
  for (std::size_t line = 1; !above.empty(); ++line) {
    std::string_view text = take_line(above);
    text.remove_prefix(std::min(text.find_first_not_of("#% "), text.size()));
    split_cells(text, separator, cells);
    joined.clear();
    for (const std::string_view cell : cells) {
      const bool is_unit = cell.starts_with('(') || cell.starts_with('[');
      if (separator == ' ' && is_unit && cells.size() > headings.size() && !joined.empty()) {
        joined.back().append(" ").append(ascii_upper(cell));
      } else {
        joined.push_back(ascii_upper(cell));
      }
    }
    const bool adds_units = !table.names.empty() && line > table.names_line;
    for (std::size_t k = 0; joined.size() == headings.size() && k < joined.size(); ++k) {
      if (adds_units) {
        headings[k] += fmt::format(" ({})", joined[k]);
      } else if (!has_names && joined.size() < cells.size()) {
        headings[k] = joined[k];
      }
    }
  }
  return headings;
}

NumberColumns columns_of_table(std::string_view text) {
  if (trim_blanks(text).empty()) {
    throw InputError("the file is empty");
  }
  const NumberTable table = read_number_table(text);
  const std::string_view above = text_above(text, table.lines.front());
  const char separator = find_separator(text);
  refuse_row_among_headings(above, separator, table.body.columns);
  const std::vector<std::string> headings = column_headings(table, above, separator);
  const bool has_header = !table.names.empty() || !table.comment_names.empty();
  NumberColumns result{{}, table.lines, ascii_upper(above)};
  for (std::size_t index = 0; index < table.body.columns; ++index) {
    std::vector<double> column = table.column(index);
    const auto gap = std::ranges::find_if(column, [](double value) { return std::isnan(value); });
    if (gap != column.end()) {
      throw line_error(table.lines[static_cast<std::size_t>(gap - column.begin())],
                       fmt::format("column {} is empty or NaN", index + 1));
    }
    const bool numbers_rows = index == 0 && table.body.columns > 2 && has_header &&
                              words_of_heading(headings[0]).empty() &&
                              (counts_from(0, column) || counts_from(1, column));
    if (!numbers_rows) {
      result.columns.push_back({std::move(column), headings[index]});
    }
  }
  return result;
}

void describe_columns(const InstrumentTable& instrument, NumberColumns& table) {
  if (table.columns.size() != instrument.headings.size()) {
    throw line_error(table.lines.front(),
                     fmt::format("there are {} columns, but the header has {}",
                                 table.columns.size(), instrument.headings.size()));
  }
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    table.columns[k].heading = instrument.headings[k];
  }
  table.main_column = instrument.main_column;
  if (const auto clock = instrument.clock) {
    for (double& time : table.columns.front().values) {
      time = clock->start + time * clock->interval;
    }
  }
}

} // namespace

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

NumberColumns parse_number_columns(std::string_view bytes, const TablePart& part) {
  const std::string text = with_dates_as_seconds(plain_typography(decode_text(bytes)));
  const bool is_chosen = part.skip_lines > 0 || !part.columns.empty();
  const auto instrument = is_chosen ? std::nullopt : instrument_table(text);
  NumberColumns table;
  try {
    table = columns_of_table(part_of_table(text, instrument ? instrument->part : part));
  } catch (const InputError& error) {
    const bool may_be_beside = !is_chosen && !instrument && !trim_blanks(text).empty();
    throw InputError(fmt::format("{}{}", error.what(),
                                 may_be_beside ? ". If that is no part of the table, leave it out "
                                                 "with the key skip_lines or columns"
                                               : ""));
  }
  if (instrument) {
    describe_columns(*instrument, table);
  }
  return table;
}

} // namespace kerf
