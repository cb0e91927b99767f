#include "formats.hpp"

#include "decode.hpp"
#include "words.hpp"

namespace kerf {
namespace {

Region read_numbers(std::string_view text, Declarations& declared, const WarningSink& warn) {
  if (looks_like_openfast(text)) {
    return read_openfast(text, declared, warn);
  }
  return looks_like_delft3d(text, warn) ? read_delft3d(text, declared.projection, warn)
                                        : read_airfoil(text, declared, warn);
}

Outline read_by_content(std::string_view text, Declarations& declared, const WarningSink& warn) {
  if (looks_like_dxf(text)) {
    return read_dxf(text, declared, warn);
  }
  if (looks_like_geojson(text)) {
    return read_geojson(text, declared.projection, warn);
  }
  return looks_like_wkt(text) ? read_wkt(text, declared.projection, warn)
                              : read_numbers(text, declared, warn);
}

} // namespace

Outline read_any_format(std::string_view text, std::string_view extension, Declarations& declared,
                        const WarningSink& warn) {
  const std::string plain = plain_typography(text);
  if (trim_blanks(plain).empty()) {
    throw InputError("the file is empty");
  }
  const std::string kind = ascii_upper(extension);
  if (kind == ".SVG" || looks_like_svg(plain)) {
    return read_svg(plain, declared, warn);
  }
  if (kind == ".CSV" || kind == ".TSV") {
    if (const auto column = wkt_column(plain, warn)) {
      return read_wkt(*column, declared.projection, warn);
    }
    return looks_like_wkt(plain) ? read_wkt(plain, declared.projection, warn)
                                 : read_csv(plain, declared, warn);
  }
  if (kind == ".DAT") {
    return read_numbers(plain, declared, warn);
  }
  if (kind == ".DXF") {
    return read_dxf(plain, declared, warn);
  }
  if (kind == ".GEOJSON" || kind == ".JSON") {
    return read_geojson(plain, declared.projection, warn);
  }
  if (kind == ".WKT") {
    return read_wkt(plain, declared.projection, warn);
  }
  if (is_one_of(kind, {".POL", ".PLI", ".PLIZ", ".LDB"}) && starts_like_delft3d(plain)) {
    return read_delft3d(plain, declared.projection, warn);
  }
  return read_by_content(plain, declared, warn);
}

} // namespace kerf
