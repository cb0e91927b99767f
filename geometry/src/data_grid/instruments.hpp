#pragma once

#include <kerf/geometry/detail/number_columns.hpp>

namespace kerf {

/// Where an instrument's export has its table, and what its columns are.
struct InstrumentTable {
  TablePart part;
  std::vector<std::string> headings{}; ///< In capitals, if the part has none.
  std::optional<std::size_t> main_column{};

  /// For a first column that counts samples.
  struct Clock {
    double start = 0;
    double interval = 1;
  };
  std::optional<Clock> clock{};
};

/// Knows the CSV files of Rigol, Keysight and Tektronix oscilloscopes, NOAA's water levels and
/// GeoClaw's gauges, each by words that it always writes.
std::optional<InstrumentTable> instrument_table(std::string_view text);

} // namespace kerf
