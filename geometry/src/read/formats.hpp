#pragma once

#include "layers.hpp"

#include <kerf/geometry/read.hpp>

#include <string_view>

// One reader per format. Each takes decoded text and a sink that is not empty.

namespace kerf {

/// What a reader is told of a file, and what it learns besides the outline.
struct Declarations {
  LayerChoice layers;
  Projection projection = Projection::none;
  std::optional<DeclaredUnit> units{};
};

Region read_airfoil(std::string_view text, Declarations& declared, const WarningSink& warn);
Region read_openfast(std::string_view text, Declarations& declared, const WarningSink& warn);
Region read_delft3d(std::string_view text, Projection projection, const WarningSink& warn);
Region read_csv(std::string_view text, Declarations& declared, const WarningSink& warn);
Region read_wkt(std::string_view text, Projection projection, const WarningSink& warn);
Region read_geojson(std::string_view text, Projection projection, const WarningSink& warn);
Outline read_dxf(std::string_view text, Declarations& declared, const WarningSink& warn);
Outline read_svg(std::string_view text, Declarations& declared, const WarningSink& warn);

bool looks_like_openfast(std::string_view text);
/// Warns if the counts might as well be a corner.
bool looks_like_delft3d(std::string_view text, const WarningSink& warn);
bool starts_like_delft3d(std::string_view text); ///< Its first block may still be damaged.
bool looks_like_wkt(std::string_view text);
bool looks_like_geojson(std::string_view text);
bool looks_like_dxf(std::string_view text);
bool looks_like_svg(std::string_view text);

/// Whether a geometry starts at the very beginning, as in a table's cell.
bool starts_with_wkt(std::string_view text);

/// The cells of a table's geometry column, each on its own line of the file, if it has one.
std::optional<std::string> wkt_column(std::string_view text, const WarningSink& warn);

/// Chooses the reader by the extension (with its dot), or else by the content.
Outline read_any_format(std::string_view text, std::string_view extension, Declarations& declared,
                        const WarningSink& warn);

} // namespace kerf
