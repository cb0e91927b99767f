#include "signal/formats.hpp"

#include "signal/heading.hpp"

#include <kerf/geometry/detail/number_columns.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

constexpr Words names_of_time = "T TIME TIMES SECONDS";
constexpr Words words_of_seconds =
    "T TIME TIMES S SEC SECS SECOND SECONDS IN ELAPSED X AXIS DATE DATETIME "
    "TIMESTAMP UTC GMT ZEIT TEMPS TIEMPO TEMPO TIJD";
/// These tell wherever in a heading they stand, and the next only in that of the time.
constexpr Words short_time_units =
    "MS MSEC MILLISECONDS US USEC \u00b5S \u03bcS MICROSECONDS NS NANOSECONDS";
constexpr Words other_time_units =
    "MILLISECOND MICROSECOND NANOSECOND MILLIS MICROS PS FS MIN MINS MINUTE MINUTES H HR HRS HOUR "
    "HOURS D DAY DAYS YR YEAR YEARS SAMPLE SAMPLES INDEX IDX SEQUENCE STEP STEPS FRAME FRAMES "
    "TICK TICKS N NO NUMBER POINT POINTS COUNT FREQUENCY FREQ HZ";

/// The first, unless the header calls another one the time.
std::size_t time_column(const NumberColumns& table) {
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::vector<std::string> words = words_of_heading(table.columns[column].heading);
    if (!words.empty() && first_among({words.front()}, names_of_time)) {
      return column;
    }
  }
  return 0;
}

std::optional<std::string> first_word_not_of_seconds(std::string_view heading) {
  for (const std::string& word : words_of_heading(heading)) {
    if (!first_among({word}, words_of_seconds)) {
      return word;
    }
  }
  return std::nullopt;
}

/// A case has no units of its own, so only its author can say what another time is in it.
void check_seconds(const NumberColumns& table, const NumberColumn& times, const WarningSink& warn) {
  const std::string_view heading = times.heading;
  auto unit = first_among(words_of_heading(table.heading), short_time_units);
  unit = unit ? unit : first_among(words_of_heading(heading), other_time_units);
  if (!unit && times.values.front() != 0) { // dates count from 0, unlike a spreadsheet's days
    unit = first_among(words_of_heading(heading), "DATE DATETIME");
  }
  if (const std::size_t start = heading.find_first_of("([/");
      !unit && start != std::string_view::npos) {
    unit = first_word_not_of_seconds(heading.substr(start));
  }
  const auto doubt = [](const std::string& word) {
    return fmt::format(
        "the header has '{}', so the times may not be seconds; give the key time_scale, "
        "such as 1e-3 for milliseconds, or 1 to take them as they are",
        word);
  };
  if (unit) {
    throw InputError(doubt(*unit));
  }
  if (const auto word = first_word_not_of_seconds(heading); word && warn) {
    warn(doubt(*word));
  }
}

} // namespace

SignalValues read_table_samples(std::string_view bytes, const SignalOptions& options) {
  NumberColumns table = parse_number_columns(bytes, {options.skip_lines, options.columns});
  if (table.columns.size() < 2) {
    throw InputError("expected a column of times and one of values, but found only one");
  }
  const std::size_t of_time = options.columns.empty() ? time_column(table) : 0;
  if (!options.time_scale) {
    check_seconds(table, table.columns[of_time], options.warn);
  }
  std::size_t of_values = table.main_column.value_or(0);
  if (options.channel || !table.main_column) {
    of_values = chosen_channel(options, table.columns.size() - 1, "columns beside the time");
    of_values += of_values < of_time ? 0 : 1;
  }
  std::vector<double>& times = table.columns[of_time].values;
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] <= times[k - 1]) {
      throw InputError(fmt::format("line {}: the times must rise, but {} follows {}",
                                   table.lines[k], times[k], times[k - 1]));
    }
  }
  return {std::move(times), std::move(table.columns[of_values].values)};
}

} // namespace kerf
