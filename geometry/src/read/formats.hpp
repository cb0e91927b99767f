#pragma once

#include <kerf/geometry/shape.hpp>

#include <string_view>

// One reader per format. Each takes decoded text and a sink that is not empty.

namespace kerf {

Region read_airfoil(std::string_view text, const WarningSink& warn);
Region read_csv(std::string_view text, const WarningSink& warn);
Region read_wkt(std::string_view text, const WarningSink& warn);
Region read_geojson(std::string_view text, const WarningSink& warn);
Outline read_dxf(std::string_view text, const WarningSink& warn);

bool looks_like_wkt(std::string_view text);
bool looks_like_geojson(std::string_view text);
bool looks_like_dxf(std::string_view text);

/// Chooses the reader by the extension (with its dot), or else by the content.
Outline read_any_format(std::string_view text, std::string_view extension, const WarningSink& warn);

} // namespace kerf
