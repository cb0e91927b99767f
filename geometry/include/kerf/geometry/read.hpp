#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/shape.hpp>
#include <kerf/geometry/units.hpp>

#include <filesystem>
#include <string_view>

namespace kerf {

enum class Projection : std::uint8_t {
  none,
  local ///< Longitude and latitude become metres east and north of an origin.
};

struct ReadOptions {
  std::vector<std::string>
      layers{}; ///< Of DXF or SVG, in any letter case. By default all that show.
  std::optional<LengthUnit> units{}; ///< To convert to, from those that the file declares.
  Projection projection = Projection::none;
  std::optional<Point> origin{}; ///< Longitude and latitude. By default the middle of the shape.
};

struct GeometryLayer {
  std::string name;
  bool used = false;
};

/// What a geometry file says of itself, and what was made of that.
struct GeometrySource {
  std::filesystem::path file;
  std::vector<GeometryLayer> layers{}; ///< Those with curves, in the file's order.
  std::optional<DeclaredUnit> declared_units{};
  std::optional<LengthUnit> units{}; ///< Of the outline, if it was converted or projected.
  std::optional<Point> origin{};     ///< Of the projection.
};

struct GeometryFile {
  Outline outline; ///< A Region or a Drawing.
  GeometrySource source;
};

/// Reads airfoil coordinates, a point list, WKT, GeoJSON, DXF or SVG.
/// Throws InputError with the line or place of whatever is invalid or ambiguous.
GeometryFile read_geometry_file(const std::filesystem::path& file, const ReadOptions& options,
                                const WarningSink& warn = {});

/// The same for WKT or GeoJSON in memory. The name stands for a file's.
GeometryFile read_geometry_text(std::string_view text, const std::string& name,
                                const ReadOptions& options, const WarningSink& warn = {});

/// Its outline, with no options.
Outline read_geometry(const std::filesystem::path& file, const WarningSink& warn = {});

/// The smallest box round a Region or a Drawing.
Box bounds(const Outline& outline);

} // namespace kerf
