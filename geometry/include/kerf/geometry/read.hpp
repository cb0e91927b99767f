#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/shape.hpp>

#include <filesystem>

namespace kerf {

/// Reads airfoil coordinates, a CSV point list, WKT, GeoJSON or DXF, as a Region or a Drawing.
/// Throws InputError with the line or place of whatever is invalid or ambiguous.
Outline read_geometry(const std::filesystem::path& file, const WarningSink& warn = {});

/// The smallest box round a Region or a Drawing.
Box bounds(const Outline& outline);

} // namespace kerf
