#include "formats.hpp"

#include "words.hpp"

#include <array>
#include <utility>

namespace kerf {
namespace {

/// Spells as ASCII the spaces and minus signs that come with text copied from a page.
std::string plain_typography(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> spellings{{
      {"\u00A0", " "},
      {"\u2009", " "},
      {"\u202F", " "},
      {"\u3000", " "},
      {"\u200B", ""},
      {"\u2212", "-"},
      {"\u2013", "-"},
  }};
  if (std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; })) {
    return std::string(text);
  }
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto starts_text = [&](const auto& entry) { return text.starts_with(entry.first); };
    const auto* spelling =
        (text.front() & 0x80) != 0 ? std::ranges::find_if(spellings, starts_text) : spellings.end();
    if (spelling == spellings.end()) {
      plain += text.front();
      text.remove_prefix(1);
    } else {
      plain += spelling->second;
      text.remove_prefix(spelling->first.size());
    }
  }
  return plain;
}

} // namespace

Outline read_any_format(std::string_view text, std::string_view extension,
                        const WarningSink& warn) {
  const std::string plain = plain_typography(text);
  if (trim_blanks(plain).empty()) {
    throw InputError("the file is empty");
  }
  const std::string kind = ascii_upper(extension);
  if (kind == ".DAT") {
    return read_airfoil(plain, warn);
  }
  if (kind == ".CSV" || kind == ".TSV") {
    // GIS programs export a table with the geometry in one column.
    return looks_like_wkt(plain) ? read_wkt(plain, warn) : read_csv(plain, warn);
  }
  const bool known = is_one_of(kind, {".DXF", ".GEOJSON", ".JSON", ".WKT"});
  if (known ? kind == ".DXF" : looks_like_dxf(plain)) {
    return read_dxf(plain, warn);
  }
  if (known ? kind.ends_with("JSON") : looks_like_geojson(plain)) {
    return read_geojson(plain, warn);
  }
  return known || looks_like_wkt(plain) ? read_wkt(plain, warn) : read_airfoil(plain, warn);
}

} // namespace kerf
