#include "signal/formats.hpp"

#include "signal/heading.hpp"

#include <kerf/geometry/detail/number_columns.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

namespace kerf {
namespace {

/// The first, unless the header calls another one the time.
std::size_t time_column(const NumberColumns& table) {
  for (std::size_t column = 0; column < table.names.size(); ++column) {
    const std::vector<std::string>& words = table.names[column];
    if (!words.empty() && first_among({words.front()}, {"T", "TIME", "TIMES", "SECONDS"})) {
      return column;
    }
  }
  return 0;
}

/// A case has no units of its own, so only its author can say what such a time is in it.
void refuse_other_time_units(const NumberColumns& table, std::size_t column) {
  auto unit =
      first_among(table.heading_words, {"MS", "MSEC", "MILLISECONDS", "US", "USEC", "\u00b5S",
                                        "\u03bcS", "MICROSECONDS", "NS", "NANOSECONDS"});
  if (!unit) {
    unit = first_among(table.names[column],
                       {"PS", "FS", "MIN", "MINUTES", "H", "HOURS", "DAYS", "SAMPLE", "INDEX"});
  }
  if (unit) {
    throw InputError(fmt::format("the header has '{}', so the times may not be seconds; give the "
                                 "key time_scale, such as 1e-3 for milliseconds, or 1 to take them "
                                 "as they are",
                                 *unit));
  }
}

} // namespace

SignalValues read_table_samples(std::string_view bytes, const SignalOptions& options) {
  NumberColumns table = parse_number_columns(bytes);
  if (table.columns.size() < 2) {
    throw InputError("expected a column of times and one of values, but found only one");
  }
  const std::size_t of_time = time_column(table);
  if (!options.time_scale) {
    refuse_other_time_units(table, of_time);
  }
  const std::size_t channel =
      chosen_channel(options, table.columns.size() - 1, "columns beside the time");
  std::vector<double>& times = table.columns[of_time];
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] <= times[k - 1]) {
      throw InputError(fmt::format("line {}: the times must rise, but {} follows {}",
                                   table.lines[k], times[k], times[k - 1]));
    }
  }
  return {std::move(times), std::move(table.columns[channel < of_time ? channel : channel + 1])};
}

} // namespace kerf
