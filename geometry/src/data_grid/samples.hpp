#pragma once

#include <kerf/geometry/data_grid.hpp>

#include <limits>
#include <string_view>

// What the readers of data grids give and share.

namespace kerf {

inline constexpr std::size_t max_grid_values = 100'000'000;
inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// A file's values, with what it says of their places: an extent, axes, or nothing.
struct GridSamples {
  ValueMatrix matrix;
  std::optional<Box> extent{}; ///< Tiled by the pixels, with the first row at the top.
  std::vector<double> x{};     ///< Of each column.
  std::vector<double> y{};     ///< Of each row.
};

/// Throws InputError for none, or for too many.
void check_matrix_size(std::size_t rows, std::size_t columns);

ValueMatrix transposed(const ValueMatrix& matrix);

/// A number, or `no_value` for an empty cell and the words that mark one. Empty for other words.
/// A number that no double holds gives infinity.
std::optional<double> parse_sample(std::string_view word);

bool marks_no_data(double value, double mark);

bool looks_like_esri_grid(std::string_view text);
GridSamples read_esri_grid(std::string_view text);

bool looks_like_npy(std::string_view bytes);
GridSamples read_npy(std::string_view bytes);

GridSamples read_grid_table(std::string_view text, std::optional<TableLayout> layout);

/// All of `read_data_grid` but opening the file.
DataGrid parse_data_grid(const std::string& name, std::string_view bytes,
                         const DataGridOptions& options);

} // namespace kerf
