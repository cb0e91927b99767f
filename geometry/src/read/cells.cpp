#include "cells.hpp"

#include "words.hpp"

#include <array>

namespace kerf {
namespace {

std::size_t blank_cell_length(std::string_view rest) {
  const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
  // Fortran's fixed columns leave no blank before a minus sign: 0.99000-0.00130.
  const std::size_t point = word.find('.');
  const std::size_t minus = word.find_first_not_of("0123456789", point + 1);
  const bool fused = point != std::string_view::npos && minus != std::string_view::npos &&
                     word[minus] == '-' && word.find('.', minus) != std::string_view::npos;
  return fused ? minus : word.size();
}

std::string_view unquoted(std::string_view cell) {
  cell = trim_blanks(cell);
  if (cell.size() > 1 && (cell.front() == '"' || cell.front() == '\'') &&
      cell.back() == cell.front()) {
    return trim_blanks(cell.substr(1, cell.size() - 2));
  }
  return cell;
}

/// A failed formula, such as #N/A, must not pass for a comment.
bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array errors{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  return std::ranges::any_of(errors, [&](const char* error) { return text.starts_with(error); });
}

/// Whether the cells show that the line has another separator: "1, 2, 3" or "0,5;1,5".
bool hides_separator(const std::vector<std::string_view>& cells, char separator) {
  return std::ranges::any_of(cells, [&](std::string_view cell) {
    if (separator == ' ') {
      return cell.starts_with(',') || cell.ends_with(',');
    }
    return separator == ',' && cell.find(';') != std::string_view::npos &&
           is_ascii_digit(cell.front());
  });
}

} // namespace

std::string_view without_comment(std::string_view line) {
  const std::string_view content = trim_blanks(line);
  if (content.starts_with('%') || content.starts_with("//")) {
    return {};
  }
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    quoted = quoted != (line[at] == '"');
    if ((line[at] == '#' || line[at] == '!') && !quoted &&
        (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t') &&
        !is_spreadsheet_error(line.substr(at))) {
      return line.substr(0, at);
    }
  }
  return line;
}

void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells,
                 std::size_t max_columns) {
  cells.clear();
  if (separator == ' ') {
    line = trim_blanks(line.substr(0, line.find_last_not_of(" \t,;") + 1));
  }
  while (!line.empty()) {
    if (cells.size() == max_columns) {
      cells.push_back(line); // no number, so it is refused if the line is data
      break;
    }
    const std::size_t start = std::min(line.find_first_not_of(' '), line.size() - 1);
    std::size_t quoted = 0;
    for (std::size_t open = start; open < line.size() && line[open] == '"'; open = quoted) {
      quoted = std::min(line.find('"', open + 1), line.size() - 1) + 1;
    }
    const std::string_view rest = line.substr(quoted);
    const std::size_t length =
        quoted +
        (separator == ' ' ? blank_cell_length(rest) : std::min(rest.find(separator), rest.size()));
    cells.push_back(unquoted(line.substr(0, length)));
    line = separator == ' ' ? trim_blanks(line.substr(length))
                            : line.substr(std::min(length + 1, line.size()));
  }
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
  }
}

std::size_t count_numbers(const std::vector<std::string_view>& cells) {
  return static_cast<std::size_t>(std::ranges::count_if(
      cells, [](std::string_view cell) { return parse_decimal(cell).has_value(); }));
}

char find_separator(std::string_view text) {
  // A tie goes to the earlier, so that "0,5 1,5" is two numbers.
  constexpr std::array separators{';', '\t', '|', ' ', ','};
  std::array<int, separators.size()> votes{};
  std::vector<std::string_view> cells;
  while (!text.empty() && std::ranges::max(votes) < 500) {
    const std::string_view line = without_comment(take_line(text));
    for (std::size_t k = 0; k < separators.size() && !line.empty(); ++k) {
      split_cells(line, separators[k], cells);
      votes[k] += count_numbers(cells) >= 2 && !hides_separator(cells, separators[k]) ? 1 : 0;
    }
  }
  return separators[static_cast<std::size_t>(std::ranges::max_element(votes) - votes.begin())];
}

} // namespace kerf
