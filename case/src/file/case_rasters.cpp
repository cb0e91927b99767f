#include "file/case_rasters.hpp"

#include "file/data_in_memory.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

ValueConversion read_conversion(const Entry& table) {
  const auto number = [&](const char* key) {
    const auto entry = table.find(key);
    return entry ? std::optional(entry->number()) : std::nullopt;
  };
  return {number("scale").value_or(1), number("offset").value_or(0), number("minimum"),
          number("fill")};
}

DataGrid stored_raster(const Entry& table, const CaseSource& source,
                       const DataGridOptions& options) {
  if (is_data(table)) {
    return raster_from_data(table, source, options);
  }
  const Entry file = table.at("file");
  const std::filesystem::path path = source.beside(file.text());
  try {
    return read_data_grid(path, options);
  } catch (const InputError& error) {
    file.refuse(error.what());
  }
}

/// All of a case's maps share one, so that they fit each other.
Point shared_origin(const CaseSource& source, const DataGrid& raster, std::optional<Point> given) {
  if (!source.map_origin) {
    const auto [lower, upper] = raster.coverage();
    source.map_origin = given.value_or(lower + 0.5 * (upper - lower));
    source.map_origin = origin_of_shapes(source).value_or(*source.map_origin);
  }
  return given.value_or(*source.map_origin);
}

} // namespace

ReadOptions read_map_options(const Entry& table) {
  ReadOptions options;
  if (const auto units = table.find("units")) {
    options.units = units->choice(length_units());
  }
  if (const auto projection = table.find("projection")) {
    options.projection =
        projection->choice<Projection>({{"local", Projection::local}, {"none", Projection::none}});
  }
  if (const auto origin = table.find("origin")) {
    if (options.projection == Projection::none) {
      origin->refuse(R"(an origin needs projection = "local"; to move a shape, use translate)");
    }
    options.origin = origin->point();
  }
  return options;
}

DataGridOptions read_raster_options(const Entry& table, const std::optional<Grid>& grid) {
  DataGridOptions options;
  if (const auto extent = table.find("extent")) {
    extent->allow({"lower", "upper"});
    options.extent = extent->box();
  } else if (grid) {
    options.default_extent = Box{grid->lower, grid->upper};
  }
  if (const auto entry = table.find("first_row")) {
    options.first_row = entry->choice<FirstRow>(
        {{"top", FirstRow::top}, {"bottom", FirstRow::bottom}, {"left", FirstRow::left}});
  }
  if (const auto entry = table.find("values_at")) {
    options.values_at =
        entry->choice<ValuesAt>({{"centers", ValuesAt::centers}, {"corners", ValuesAt::corners}});
  }
  if (const auto entry = table.find("layout")) {
    options.layout = entry->choice<TableLayout>({{"points", TableLayout::points},
                                                 {"matrix", TableLayout::matrix},
                                                 {"axes", TableLayout::axes}});
  }
  if (const auto entry = table.find("no_data")) {
    options.no_data = entry->number();
  }
  return options;
}

void check_raster(const Entry& table, const std::vector<std::string>& more_keys) {
  std::vector<std::string> keys = is_data(table)
                                      ? std::vector<std::string>{"data"}
                                      : std::vector<std::string>{"file", "layout", "no_data"};
  keys.insert(keys.end(), {"extent", "first_row", "values_at", "scale", "offset", "minimum", "fill",
                           "projection", "origin", "units"});
  keys.insert(keys.end(), more_keys.begin(), more_keys.end());
  table.allow(keys);
  if (!is_data(table)) {
    std::ignore = table.at("file").text();
  }
  read_raster_options(table, {});
  read_conversion(table);
  if (const ReadOptions map = read_map_options(table);
      map.units && map.projection == Projection::none) {
    table.at("units").refuse(
        R"(a raster declares no units, so this key needs projection = "local")");
  }
}

DataGrid read_raster(const Entry& table, const CaseSource& source, const std::optional<Grid>& grid,
                     const ReadOptions& map) {
  const ReadOptions own = table.find("projection") ? read_map_options(table) : map;
  const bool is_projected = own.projection == Projection::local;
  const DataGrid stored =
      stored_raster(table, source, read_raster_options(table, is_projected ? std::nullopt : grid));
  const std::optional<Point> origin =
      is_projected ? std::optional(shared_origin(source, stored, own.origin)) : std::nullopt;
  const ValueConversion conversion = read_conversion(table);
  try {
    const DataGrid raster = stored.converted(conversion);
    return origin ? raster.projected(*origin, own.units.value_or(LengthUnit::metre)) : raster;
  } catch (const InputError& error) {
    table.refuse(error.what());
  }
}

} // namespace kerf
