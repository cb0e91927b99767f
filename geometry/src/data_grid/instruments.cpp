#include "instruments.hpp"

#include "../read/cells.hpp"
#include "../read/words.hpp"

#include <numeric>

namespace kerf {
namespace {

/// The first lines of a file, as cells in capitals.
using FirstLines = std::vector<std::vector<std::string>>;

FirstLines first_lines(std::string_view text) {
  constexpr std::size_t most = 60;
  const char separator = find_separator(text);
  FirstLines lines;
  std::vector<std::string_view> cells;
  while (!text.empty() && lines.size() < most) {
    split_cells(take_line(text), separator, cells);
    std::ranges::transform(cells, std::back_inserter(lines.emplace_back()), ascii_upper);
  }
  return lines;
}

/// The first line that starts with one of these cells.
std::optional<std::size_t> line_starting(const FirstLines& lines,
                                         std::initializer_list<std::string_view> words) {
  const auto found = std::ranges::find_if(
      lines, [&](const auto& cells) { return !cells.empty() && is_one_of(cells.front(), words); });
  return found != lines.end() ? std::optional<std::size_t>(found - lines.begin()) : std::nullopt;
}

/// The next line that is not empty, if it is as long as that of the names and starts with a word.
std::optional<std::size_t> line_of_units(const FirstLines& lines, std::size_t of_names) {
  for (std::size_t at = of_names + 1; at < lines.size(); ++at) {
    if (!std::ranges::all_of(lines[at], &std::string::empty)) {
      const bool suits =
          lines[at].size() == lines[of_names].size() && !parse_decimal(lines[at].front());
      return suits ? std::optional(at) : std::nullopt;
    }
  }
  return std::nullopt;
}

std::vector<std::size_t> first_columns(std::size_t count) {
  std::vector<std::size_t> columns(count);
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

/// "X,CH1,Start,Increment" stands above "Sequence,Volt,-1e-3,1e-6", and X counts the samples.
std::optional<InstrumentTable> rigol_table(const FirstLines& lines) {
  const auto names = std::ranges::find_if(
      lines, [](const auto& cells) { return cells.size() >= 4 && cells.back() == "INCREMENT"; });
  const auto at = line_of_units(lines, names - lines.begin());
  if (!at) {
    return std::nullopt;
  }
  const std::size_t count = lines[*at].size() - 2;
  const auto start = parse_decimal(lines[*at][count]);
  const auto interval = parse_decimal(lines[*at][count + 1]);
  if (!start || !interval || !std::isfinite(*start + *interval)) {
    throw line_error(*at + 1, "the start and the increment of the times are no numbers");
  }
  InstrumentTable table{{*at + 1, first_columns(count)}, *names, {}, {{*start, *interval}}};
  table.headings.resize(count);
  table.headings.front() = "TIME (S)";
  return table;
}

/// "x-axis,1,2" stands above "second,Volt,Volt".
std::optional<InstrumentTable> keysight_table(const FirstLines& lines) {
  const auto at = line_starting(lines, {"X-AXIS"});
  const auto units = at ? line_of_units(lines, *at) : std::nullopt;
  if (!units) {
    return std::nullopt;
  }
  InstrumentTable table{{*units + 1}, lines[*at]};
  table.headings.front() = "TIME (" + lines[*units].front() + ")";
  return table;
}

/// Older models write their settings beside the table, and newer ones above it.
std::optional<InstrumentTable> tektronix_table(const FirstLines& lines) {
  const auto length = line_starting(lines, {"RECORD LENGTH"});
  if (!length) {
    return std::nullopt;
  }
  const auto units = line_starting(lines, {"HORIZONTAL UNITS"});
  const std::string time =
      "TIME (" + (units && lines[*units].size() > 1 ? lines[*units][1] : "S") + ")";
  if (const auto header = line_starting(lines, {"TIME"})) {
    InstrumentTable table{{*header + 1}, lines[*header]};
    table.headings.front() = time;
    return table;
  }
  InstrumentTable table{{*length, {3}}, {time}};
  // Each channel has six columns.
  for (std::size_t column = 4; column < lines[*length].size(); column += 6) {
    table.part.columns.push_back(column);
    table.headings.emplace_back();
  }
  return table.headings.size() > 1 ? std::optional(table) : std::nullopt;
}

/// Flags of quality follow the level.
std::optional<InstrumentTable> noaa_table(const FirstLines& lines) {
  const auto at = line_starting(lines, {"DATE TIME"});
  if (!at || lines[*at].size() < 2 || !is_one_of(lines[*at][1], {"WATER LEVEL", "PREDICTION"})) {
    return std::nullopt;
  }
  return InstrumentTable{{*at + 1, {0, 1}}, {lines[*at][0], lines[*at][1]}};
}

/// Each row has the level of refinement, the time, the unknowns, and the surface.
std::optional<InstrumentTable> geoclaw_table(std::string_view text) {
  const std::string_view start = text.substr(0, std::size_t{1} << 12);
  const std::size_t at = start.find("# level, time, q[");
  if (start.find("# gauge_id=") == std::string_view::npos || at == std::string_view::npos) {
    return std::nullopt;
  }
  std::string_view rest = start.substr(at);
  const std::string_view header = take_line(rest);
  const std::string_view inside = header.substr(0, header.find(']')).substr(header.find('[') + 1);
  std::vector<std::string_view> unknowns;
  split_cells(inside, ' ', unknowns);
  InstrumentTable table{{line_of_offset(text, at), {1}}, {"TIME (S)"}};
  for (const std::string_view number : unknowns) {
    table.headings.push_back(std::string("Q").append(number));
  }
  if (header.find("eta") != std::string_view::npos) {
    table.main_column = table.headings.size();
    table.headings.emplace_back("ETA");
  }
  while (table.part.columns.size() < table.headings.size()) {
    table.part.columns.push_back(table.part.columns.back() + 1);
  }
  return table;
}

} // namespace

std::optional<InstrumentTable> instrument_table(std::string_view text) {
  const FirstLines lines = first_lines(text);
  for (const auto recognize : {rigol_table, keysight_table, tektronix_table, noaa_table}) {
    if (auto table = recognize(lines)) {
      return table;
    }
  }
  return geoclaw_table(text);
}

} // namespace kerf
