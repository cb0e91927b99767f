#include <kerf/geometry/read.hpp>

#include "convert/convert.hpp"
#include "curves/planar.hpp"
#include "read/foreign.hpp"
#include "read/formats.hpp"

#include <kerf/geometry/text.hpp>

#include <fmt/format.h>

#include <memory>

namespace kerf {
namespace {

constexpr std::size_t max_geometry_bytes = std::size_t{256} << 20;
constexpr std::size_t max_geometry_warnings = 20;

void project_map(GeometryFile& read, std::optional<Point> origin, const WarningSink& warn) {
  auto* region = std::get_if<Region>(&read.outline);
  if (region == nullptr) {
    throw InputError("a drawing with curves cannot be projected");
  }
  read.source.origin = origin.value_or(middle_of_map(*region));
  *region = projected_region(std::move(*region), *read.source.origin, warn);
  read.source.units = LengthUnit::metre;
}

void convert_coordinates(GeometryFile& read, const ReadOptions& options, const WarningSink& warn) {
  std::optional<DeclaredUnit> units = read.source.declared_units;
  if (options.projection == Projection::local) {
    project_map(read, options.origin, warn);
    units = {LengthUnit::metre};
  } else if (options.origin) {
    throw InputError("an origin needs a projection");
  }
  if (options.units) {
    if (!units) {
      throw InputError(
          fmt::format("the file declares no units to convert to {}; give a scale instead, or the "
                      "projection \"local\" for longitude and latitude",
                      symbol(*options.units)));
    }
    read.outline = converted_outline(std::move(read.outline), *units, *options.units);
    read.source.units = options.units;
  }
}

WarningSink naming(const std::string& name, const WarningSink& warn) {
  return [name, warn, warnings = std::make_shared<std::size_t>()](const std::string& message) {
    if (warn && ++*warnings <= max_geometry_warnings + 1) {
      warn(fmt::format("{}: {}", name,
                       *warnings > max_geometry_warnings ? "more warnings are left out" : message));
    }
  };
}

} // namespace

GeometryFile read_geometry_text(std::string_view text, const std::string& name,
                                const ReadOptions& options, const WarningSink& warn) {
  const WarningSink warn_with_name = naming(name, warn);
  try {
    const bool is_json = looks_like_geojson(text);
    if (!is_json && !looks_like_wkt(text)) {
      throw InputError("the text is neither WKT nor GeoJSON");
    }
    LayerChoice(options.layers).check_names();
    GeometryFile read{(is_json ? read_geojson : read_wkt)(text, options.projection, warn_with_name),
                      {name}};
    convert_coordinates(read, options, warn_with_name);
    return read;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

GeometryFile read_geometry_file(const std::filesystem::path& file, const ReadOptions& options,
                                const WarningSink& warn) {
  const WarningSink warn_with_name = naming(file.string(), warn);
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", file.string(), cause));
  };
  if (const auto advice = advice_by_content(file)) {
    throw refusal(*advice);
  }
  Declarations declared{LayerChoice(options.layers), options.projection};
  GeometryFile read;
  try {
    const std::string text = read_text_file(file, max_geometry_bytes);
    try {
      read.outline = read_any_format(text, file.extension().string(), declared, warn_with_name);
      declared.layers.check_names();
    } catch (const InputError& error) {
      throw refusal(error.what() + declared.layers.advice());
    }
  } catch (const InputError&) {
    // An extension proves nothing, so it only explains a failure.
    if (const auto advice = advice_by_extension(file)) {
      throw refusal(*advice);
    }
    throw;
  }
  read.source = {file, declared.layers.found(), declared.units};
  try {
    convert_coordinates(read, options, warn_with_name);
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
  return read;
}

Outline read_geometry(const std::filesystem::path& file, const WarningSink& warn) {
  return read_geometry_file(file, {}, warn).outline;
}

Box bounds(const Outline& outline) {
  Box box = empty_box;
  if (const auto* drawing = std::get_if<Drawing>(&outline)) {
    box = drawing->bounds;
  } else if (const auto* region = std::get_if<Region>(&outline)) {
    for (const Polygon& polygon : region->polygons) {
      for_each_ring(polygon, [&](const Ring& ring) { grow_box(box, box_round(ring)); });
    }
  }
  if (box.lower.x > box.upper.x) {
    throw InputError("only a drawing or a region with polygons has bounds");
  }
  return box;
}

} // namespace kerf
