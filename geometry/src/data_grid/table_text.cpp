#include "table_text.hpp"

#include "../read/cells.hpp"
#include "../read/words.hpp"

#include <fmt/format.h>

#include <chrono>

namespace kerf {
namespace {

/// Such as ",,", which a spreadsheet leaves of an empty row.
bool has_only_separators(std::string_view line) {
  return without_comment(line) == line &&
         line.find_first_not_of(",;|\" \t") == std::string_view::npos;
}

/// A title, which has no cell in one of the columns, is left out.
std::string chosen_cells(std::string_view line, char separator,
                         const std::vector<std::size_t>& columns) {
  std::vector<std::string_view> cells;
  split_cells(without_comment(line), separator, cells);
  if (cells.size() <= std::ranges::max(columns) && count_numbers(cells) < 2) {
    return "";
  }
  std::string kept;
  for (const std::size_t& column : columns) {
    kept += fmt::format("{}\"{}\"", &column == columns.data() ? "" : std::string(1, separator),
                        column < cells.size() ? cells[column] : "");
  }
  return kept;
}

/// Reads the start of a text piece by piece.
class DateScanner {
public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  /// In seconds since 1970. Nothing if the text does not start with a date, year first.
  std::optional<long double> date() {
    const auto year = digits(4);
    const auto month = year && take("-/") ? digits(2) : std::nullopt;
    const auto day = month && take("-/") ? digits(2) : std::nullopt;
    if (!day) {
      return std::nullopt;
    }
    const std::chrono::year_month_day found =
        std::chrono::year(*year) / *month / *day; // NOLINT(*-narrowing-conversions)
    if (!found.ok()) {
      return std::nullopt;
    }
    return 86400.0L * std::chrono::sys_days(found).time_since_epoch().count() + time_of_day();
  }
  [[nodiscard]] std::string_view rest() const { return rest_; }

private:
  bool take(std::string_view marks) {
    const bool found = !rest_.empty() && marks.find(rest_.front()) != std::string_view::npos;
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  std::optional<int> digits(std::size_t count) {
    if (rest_.size() < count || !std::ranges::all_of(rest_.substr(0, count), is_ascii_digit)) {
      return std::nullopt;
    }
    const int value = std::stoi(std::string(rest_.substr(0, count)));
    rest_.remove_prefix(count);
    return value;
  }

  /// In universal time, if it names a zone.
  double time_of_day() {
    const std::string_view before = rest_;
    const auto hour = take("T ") ? digits(2) : std::nullopt;
    const auto minute = hour && take(":") ? digits(2) : std::nullopt;
    if (!minute) {
      rest_ = before;
      return 0;
    }
    double seconds = 3600.0 * *hour + 60.0 * *minute;
    if (take(":")) {
      const std::string_view number = rest_.substr(0, rest_.find_first_not_of("0123456789."));
      seconds += parse_decimal(number).value_or(std::nan(""));
      rest_.remove_prefix(number.size());
    }
    if (const double sign = rest_.starts_with('-') ? -1 : 1; !take("Z") && take("+-")) {
      const int hours = digits(2).value_or(0);
      take(":");
      seconds -= sign * (3600.0 * hours + 60.0 * digits(2).value_or(0));
    }
    return seconds;
  }

  std::string_view rest_;
};

} // namespace

std::string part_of_table(std::string_view text, const TablePart& part) {
  std::string kept;
  kept.reserve(text.size() + 1);
  for (std::size_t line = 0; line < part.skip_lines && !text.empty(); ++line) {
    take_line(text);
    kept += '\n';
  }
  const char separator = part.columns.empty() ? ' ' : find_separator(text);
  while (!text.empty()) {
    const std::string_view whole = take_line(text);
    const std::string line =
        part.columns.empty() ? std::string(whole) : chosen_cells(whole, separator, part.columns);
    kept += has_only_separators(line) ? "" : line;
    kept += '\n';
  }
  return kept;
}

std::string with_dates_as_seconds(std::string_view text) {
  std::string plain;
  plain.reserve(text.size() + 1);
  std::optional<long double> first;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::size_t start = std::min(line.find_first_not_of("\" \t"), line.size());
    DateScanner scanner(line.substr(start));
    const auto seconds = scanner.date();
    if (seconds && std::ranges::any_of(scanner.rest(), is_ascii_digit)) { // or else it is a title
      first = first.value_or(*seconds);
      plain += fmt::format("{}{}{}\n", line.substr(0, start),
                           static_cast<double>(*seconds - *first), scanner.rest());
    } else {
      (plain += line) += '\n';
    }
  }
  return plain;
}

} // namespace kerf
