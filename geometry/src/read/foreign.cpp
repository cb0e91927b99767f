#include "foreign.hpp"

#include "words.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>

namespace kerf {
namespace {

struct ForeignFormat {
  std::string_view name;
  std::string_view remedy;
  std::string_view extensions; ///< In capitals, each followed by a blank.
  std::string_view start{};    ///< Of a line near the top.
  std::string_view mark{};     ///< Also near the top.
};

constexpr std::string_view section_remedy = "export a section or a sketch as DXF or SVG";
constexpr std::string_view gmsh_remedy =
    "export the outline as DXF or SVG, or list its corners in a CSV file";
constexpr std::string_view map_remedy = "export it as GeoJSON, with QGIS or ogr2ogr";

constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {"a binary drawing", "save it as ASCII DXF", ".DWG ", "AutoCAD Binary DXF"},
    {"a Gmsh script", gmsh_remedy, ".GEO .GEO_UNROLLED ", "Point(", "{"},
    {"a Gmsh script", gmsh_remedy, "", "Point (", "= {"},
    {"a Gmsh script", gmsh_remedy, "", "SetFactory("},
    {"a Gmsh mesh", gmsh_remedy, ".MSH ", "$MeshFormat"},
    {"a STEP model", section_remedy, ".STEP .STP ", "ISO-10303-21"},
    {"an STL model", section_remedy, ".STL ", "solid", "facet normal"},
    {"an IGES model", section_remedy, ".IGES .IGS "},
    {"a 3D model", section_remedy, ".OBJ .PLY .3MF .BREP .FCSTD .SLDPRT .3DM .SKP .IFC "},
    {"a KML map", map_remedy, ".KML .KMZ ", "<", "<kml"},
    {"a GML or GPX map", map_remedy, ".GML .GPX ", "<", "<gpx"},
    {"a shapefile", "export it as GeoJSON", ".SHP .SHX .DBF "},
    {"a GeoPackage", map_remedy, ".GPKG "},
    {"a workbook", "save the sheet as CSV", ".XLSX .XLS .ODS "},
    {"a compressed SVG file", "save it as plain SVG", ".SVGZ "},
    {"a PDF or PostScript file", "save it as SVG, with Inkscape", ".PDF .AI ", "%PDF-"},
    {"a PDF or PostScript file", "save it as SVG, with Inkscape", ".EPS .PS ", "%!PS"},
    {"a bitmap", "trace it with Inkscape, and save that as SVG",
     ".PNG .JPG .JPEG .BMP .TIF .TIFF "},
});

template <class Test>
std::optional<std::string> advice_where(const std::filesystem::path& file, const Test& matches) {
  std::error_code unreadable; // reported when the text is read
  const auto* format = std::ranges::find_if(foreign_formats, matches);
  if (format == std::end(foreign_formats) || !std::filesystem::exists(file, unreadable)) {
    return std::nullopt;
  }
  return fmt::format("{} cannot be read; {}", format->name, format->remedy);
}

} // namespace

std::optional<std::string> advice_by_content(const std::filesystem::path& file) {
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(file, unreadable)) {
    return std::nullopt; // a pipe can be read only once
  }
  std::string top(4096, '\n');
  std::ifstream(file, std::ios::binary).read(top.data() + 1, std::ssize(top) - 1);
  if (top.starts_with("\n\xEF\xBB\xBF")) {
    top.erase(1, 3);
  }
  return advice_where(file, [&](const ForeignFormat& format) {
    return !format.start.empty() &&
           top.find("\n" + std::string(format.start)) != std::string::npos &&
           top.find(format.mark) != std::string::npos;
  });
}

std::optional<std::string> advice_by_extension(const std::filesystem::path& file) {
  const std::string extension = ascii_upper(file.extension().string()) + ' ';
  return advice_where(file, [&](const ForeignFormat& format) {
    return file.has_extension() && format.extensions.find(extension) != std::string_view::npos;
  });
}

} // namespace kerf
