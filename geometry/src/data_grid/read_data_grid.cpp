#include "../read/bytes.hpp"
#include "../read/decode.hpp"
#include "../read/words.hpp"
#include "point_lattice.hpp"
#include "samples.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

constexpr std::size_t max_grid_file_bytes = std::size_t{1} << 30;

/// The advice for a format that is not read, which shows in how the file starts.
std::optional<std::string> foreign_grid_advice(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  struct Format {
    std::string_view start;
    std::string_view name;
    std::string_view remedy;
  };
  constexpr auto by_gdal = "export it as an ESRI ASCII grid, with `gdal_translate -of AAIGrid`"sv;
  constexpr auto by_numpy = "save the array alone, with numpy.save"sv;
  constexpr auto formats = std::to_array<Format>({
      {"II*\0"sv, "a GeoTIFF", by_gdal},
      {"II+\0"sv, "a GeoTIFF", by_gdal},
      {"MM\0*"sv, "a GeoTIFF", by_gdal},
      {"MM\0+"sv, "a GeoTIFF", by_gdal},
      {"CDF\1", "a NetCDF file", by_gdal},
      {"CDF\2", "a NetCDF file", by_gdal},
      {"CDF\5", "a NetCDF file", by_gdal},
      {"\x89HDF", "a NetCDF or HDF5 file",
       "export it with `gdal_translate -of AAIGrid`, or save the array with numpy.save"},
      {"DSAA", "a Surfer grid", by_gdal},
      {"DSBB", "a Surfer grid", by_gdal},
      {"DSRB", "a Surfer grid", by_gdal},
      {"north:", "a GRASS grid", by_gdal},
      {"proj:", "a GRASS grid", by_gdal},
      {"PK\3\4", "an archive, such as .npz, or a workbook",
       "save the array alone with numpy.save, or the sheet as CSV"},
      {"\x1F\x8B", "a compressed file", "unpack it"},
      {"MATLAB ", "a MATLAB file", "save the array as CSV, with writematrix"},
      {"\x89PNG", "a picture", by_numpy},
      {"\xFF\xD8\xFF", "a picture", by_numpy},
  });
  for (const auto& [start, name, remedy] : formats) {
    if (bytes.starts_with(start)) {
      return fmt::format("{} cannot be read; {}", name, remedy);
    }
  }
  return std::nullopt;
}

/// An array has no header to tell, and a list of points must not pass for a narrow matrix.
GridSamples npy_samples(std::string_view bytes, std::optional<TableLayout> layout) {
  GridSamples samples = read_npy(bytes);
  if (layout == TableLayout::axes) {
    throw InputError("the layout \"axes\" is for text tables");
  }
  if (layout == TableLayout::points ||
      (!layout && samples.matrix.columns == 3 && samples.matrix.rows > 3)) {
    return lattice_of_points(samples.matrix, {}, !layout);
  }
  if (!layout) {
    refuse_scattered_points(samples.matrix);
  }
  return samples;
}

GridSamples read_samples(std::string_view bytes, std::optional<TableLayout> layout) {
  if (const auto advice = foreign_grid_advice(bytes)) {
    throw InputError(*advice);
  }
  if (looks_like_npy(bytes)) {
    return npy_samples(bytes, layout);
  }
  const std::string text = plain_typography(decode_text(bytes));
  if (!looks_like_esri_grid(text)) {
    return read_grid_table(text, layout);
  }
  if (layout) {
    throw InputError("an ESRI or GeoClaw grid takes no layout");
  }
  return read_esri_grid(text);
}

void check_placing(const GridSamples& samples, const DataGridOptions& options) {
  if (!samples.extent && samples.x.empty()) {
    if (!options.extent && !options.default_extent) {
      throw InputError("the file has no coordinates, so it needs an extent");
    }
    return;
  }
  for (const auto& [key, is_given] : {std::pair{"extent", options.extent.has_value()},
                                      {"first_row", options.first_row.has_value()},
                                      {"values_at", options.values_at.has_value()}}) {
    if (is_given) {
      throw InputError(fmt::format("the file has its own coordinates, so it takes no {}", key));
    }
  }
}

template <class Work> auto naming_file(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

} // namespace

DataGrid parse_data_grid(const std::string& name, std::string_view bytes,
                         const DataGridOptions& options) {
  GridSamples samples = naming_file(name, [&] {
    GridSamples read = read_samples(bytes, options.layout);
    check_placing(read, options);
    return read;
  });
  if (options.no_data) {
    std::ranges::replace_if(
        samples.matrix.values, [&](double value) { return marks_no_data(value, *options.no_data); },
        no_value);
  }
  if (samples.extent) {
    return {name, std::move(samples.matrix), *samples.extent};
  }
  if (!samples.x.empty()) {
    return {name, std::move(samples.x), std::move(samples.y), std::move(samples.matrix.values)};
  }
  return {name, std::move(samples.matrix),
          options.extent.value_or(options.default_extent.value_or(Box{})),
          options.first_row.value_or(FirstRow::top), options.values_at.value_or(ValuesAt::centers)};
}

DataGrid read_data_grid(const std::filesystem::path& file, const DataGridOptions& options) {
  const std::string name = file.string();
  return parse_data_grid(
      name, naming_file(name, [&] { return read_bytes(file, max_grid_file_bytes); }), options);
}

DataGrid read_data_grid(const std::filesystem::path& file, const std::optional<Box>& extent) {
  return read_data_grid(file, DataGridOptions{.extent = extent});
}

} // namespace kerf
