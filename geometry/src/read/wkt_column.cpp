#include "features.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <set>

namespace kerf {
namespace {

struct TableCell {
  std::string_view text; ///< Without its quotes.
  std::size_t column = 0;
  std::size_t line = 0;
};

/// Quotes may hold separators and line ends. So may the brackets of a geometry without quotes.
std::size_t cell_length(std::string_view rest, char separator) {
  std::size_t at = std::min(rest.find_first_not_of(' '), rest.size());
  if (starts_with_wkt(rest.substr(at, 256)) && rest[at] != '"') {
    at = ascii_upper(rest.substr(at, 4)) == "SRID" ? rest.find(';') + 1 : at;
    for (int depth = 0;
         at < rest.size() && (depth > 0 || (rest[at] != separator && rest[at] != '\n')); ++at) {
      depth += rest[at] == '(' ? 1 : rest[at] == ')' ? -1 : 0;
    }
  }
  while (at < rest.size() && rest[at] == '"') {
    at = std::min(rest.find('"', at + 1), rest.size() - 1) + 1;
  }
  return std::min(rest.find_first_of(std::string{separator, '\n'}, at), rest.size());
}

template <class Visit>
void for_each_cell(std::string_view rest, char separator, const Visit& visit) {
  for (TableCell cell{{}, 0, 1}; !rest.empty();) {
    const std::string_view whole = rest.substr(0, cell_length(rest, separator));
    cell.text = trim_blanks(whole);
    if (cell.text.size() > 1 && cell.text.starts_with('"') && cell.text.ends_with('"')) {
      cell.text = trim_blanks(cell.text.substr(1, cell.text.size() - 2));
    }
    visit(cell);
    rest.remove_prefix(whole.size());
    cell.column = rest.starts_with('\n') ? 0 : cell.column + 1;
    cell.line += line_of_offset(whole, whole.size()) - (cell.column == 0 ? 0 : 1);
    rest.remove_prefix(rest.empty() ? 0 : 1);
  }
}

bool holds_geometry(const TableCell& cell) {
  return starts_with_wkt(cell.text.substr(0, 256)) &&
         (cell.text.find('(') != std::string_view::npos ||
          ascii_upper(cell.text).ends_with("EMPTY"));
}

bool names_geometry(const TableCell& cell) {
  return is_one_of(ascii_upper(cell.text.substr(0, 16)),
                   {"WKT", "WKT_GEOM", "GEOM", "THE_GEOM", "GEOMETRY"});
}

/// The one that leaves the most geometries in cells of their own.
std::optional<char> wkt_separator(std::string_view top) {
  std::optional<char> best;
  int most = 0;
  for (const char separator : {',', ';', '\t', '|'}) {
    int score = 0;
    for_each_cell(top, separator, [&](const TableCell& cell) {
      const bool ends_well =
          cell.text.ends_with(')') && cell.text.find('"') == std::string_view::npos;
      score += holds_geometry(cell) ? (ends_well ? 4 : 1) : 0;
    });
    if (score > most) {
      most = score;
      best = separator;
    }
  }
  return best;
}

/// The one that a header names so, or else the first with polygons, or else the first.
std::size_t geometry_column(std::string_view text, char separator) {
  std::set<std::size_t> named;
  std::map<std::size_t, bool> has_polygons;
  for_each_cell(text, separator, [&](const TableCell& cell) {
    const std::string start = ascii_upper(cell.text.substr(0, 48));
    if (holds_geometry(cell)) {
      has_polygons[cell.column] =
          has_polygons[cell.column] || start.find("POLYGON") != std::string::npos;
    } else if (has_polygons.empty() && names_geometry(cell)) {
      named.insert(cell.column);
    }
  });
  const auto best = std::ranges::max_element(has_polygons, {}, [&](const auto& entry) {
    return std::pair(named.contains(entry.first), entry.second);
  });
  return best == has_polygons.end() ? 0 : best->first;
}

} // namespace

std::optional<std::string> wkt_column(std::string_view text, const WarningSink& warn) {
  const std::string_view top = text.substr(0, std::size_t{1} << 18);
  const auto separator =
      top.find('(') == std::string_view::npos ? std::nullopt : wkt_separator(top);
  if (!separator) {
    return std::nullopt;
  }
  const std::size_t column = geometry_column(text, *separator);
  std::string cells;
  std::size_t line = 1;
  SkippedKinds skipped;
  bool below_header = false;
  for_each_cell(text, *separator, [&](const TableCell& cell) {
    const auto place = [&] { return fmt::format("line {}", cell.line); };
    const bool is_geometry = holds_geometry(cell);
    if (cell.column != column) {
      if (is_geometry) {
        skipped.add(fmt::format("geometries in column {}", cell.column + 1), place());
      }
    } else if (is_geometry || cell.text.find("((") != std::string_view::npos) {
      cells.append(cell.line - line, '\n').append(cell.text);
      line = cell.line + line_of_offset(cell.text, cell.text.size()) - 1;
    } else if (cells.empty() && !below_header) {
      below_header = names_geometry(cell);
    } else if (!cell.text.empty()) {
      skipped.add("cells of the geometry column that hold no WKT", place());
    }
  });
  skipped.report(warn);
  return cells;
}

} // namespace kerf
