#include "cells.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>

// An airfoil of OpenFAST: "N NumCoords", then N pairs, the first of which is a reference point.
// In a file of polars, other keywords and tables follow.

namespace kerf {
namespace {

/// The word before the keyword NumCoords, if the line has it.
std::optional<std::string_view> stated_coordinates(std::string_view line) {
  line = trim_blanks(without_comment(line));
  const std::size_t key = ascii_upper(line).find("NUMCOORDS");
  if (key == std::string::npos || key == 0) {
    return std::nullopt;
  }
  return trim_blanks(line.substr(0, line.find_last_not_of(" \t,;", key - 1) + 1));
}

} // namespace

bool looks_like_openfast(std::string_view text) {
  for (text = text.substr(0, 8192); !text.empty();) {
    if (stated_coordinates(take_line(text))) {
      return true;
    }
  }
  return false;
}

Region read_openfast(std::string_view text, Declarations& declared, const WarningSink& warn) {
  std::optional<std::string_view> stated;
  std::size_t count_line = 0;
  for (; !stated && !text.empty(); ++count_line) {
    stated = stated_coordinates(take_line(text));
  }
  if (stated.value_or("").starts_with('@')) {
    throw line_error(count_line,
                     fmt::format("this OpenFAST file leaves its outline to {}; read that file",
                                 stated->substr(1)));
  }
  const double count = parse_coordinate(stated.value_or(""), count_line);
  if (count == 0) {
    throw line_error(count_line, "NumCoords is 0, so this OpenFAST file holds no outline");
  }
  std::string outline(count_line, '\n'); // the lines keep their numbers
  std::size_t pairs = 0;
  while (!text.empty()) {
    const std::string_view row = trim_blanks(without_comment(take_line(text)));
    const std::string upper = ascii_upper(row);
    if (upper.find("NUMTABS") != std::string::npos || upper.find("BL_FILE") != std::string::npos) {
      break;
    }
    const bool is_pair = !row.empty() && !is_ascii_letter(row.front());
    if (!is_pair || pairs++ > 0) {
      outline += row;
    }
    outline += '\n';
  }
  if (static_cast<double>(pairs) != count) {
    warn(fmt::format("line {}: NumCoords is {}, but {} pairs follow; the first is taken as the "
                     "reference point, and all others as the outline",
                     count_line, count, pairs));
  }
  return read_airfoil(outline, declared, warn);
}

} // namespace kerf
