#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/shape.hpp>
#include <kerf/geometry/units.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

/// The side of its extent along which a matrix's first row lies.
enum class FirstRow : std::uint8_t {
  top,    ///< As in a picture or a printed map. Rows run to the right.
  bottom, ///< As from `numpy.meshgrid(x, y)`.
  left    ///< `a[i][j]` is at x[i], y[j], so rows run upwards.
};

enum class ValuesAt : std::uint8_t {
  centers, ///< Of equal pixels that tile the extent.
  corners  ///< The outermost lie on the sides of the extent, as from `numpy.linspace`.
};

/// Values without coordinates, row after row. NaN is no data.
struct ValueMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> values{};
};

/// What turns a raster's numbers into those that are wanted, in this order.
struct ValueConversion {
  double scale = 1;
  double offset = 0;
  std::optional<double> minimum{}; ///< Lower values are raised to it, also between the pixels.
  std::optional<double> fill{};    ///< The value of pixels without data.
};

/// A raster, such as a depth map: values on a rectilinear lattice. Each stands for a pixel, which
/// reaches half way to its neighbours. Cheap to copy, and safe to read from many threads.
/// Every failure is an InputError that starts with the name.
class DataGrid {
public:
  DataGrid(std::string name, ValueMatrix matrix, const Box& extent,
           FirstRow first_row = FirstRow::top, ValuesAt values_at = ValuesAt::centers);
  /// Value `j * x.size() + i` is at x[i], y[j]. Each axis has at least two coordinates, which rise
  /// or fall. The outer pixels reach as far outwards as inwards.
  DataGrid(std::string name, std::vector<double> x, std::vector<double> y,
           std::vector<double> values);

  /// Bilinear between the values that there are, and constant across the outer half pixels. Throws
  /// if the point is outside the coverage by more than rounding, or its pixel has no data.
  double operator()(Point point) const;

  [[nodiscard]] DataGrid converted(const ValueConversion& conversion) const;
  /// For a raster in longitude and latitude: the same in lengths east and north of an origin, as
  /// `Projection::local` has them for shapes.
  [[nodiscard]] DataGrid projected(Point origin, LengthUnit unit = LengthUnit::metre) const;

  /// Whether the point is within the coverage, but for rounding.
  [[nodiscard]] bool covers(Point point) const;
  /// Throws unless the coverage holds the box, but for rounding.
  void require_covers(const Box& box) const;
  /// Throws if a pixel has no data although its centre is needed. This finds the gaps that lie
  /// between the points at which the grid is sampled.
  void require_data(const std::function<bool(Point)>& is_needed) const;

  [[nodiscard]] const std::string& name() const;
  /// In its own coordinates, which are degrees if it is projected.
  [[nodiscard]] Box coverage() const;
  /// The mean width and height of a pixel.
  [[nodiscard]] Vector pixel() const;
  /// The number of values along x and along y.
  [[nodiscard]] std::array<std::size_t, 2> size() const;
  /// A hash of the values and their places, but not of the name. It is the same in every release.
  [[nodiscard]] std::uint64_t digest() const;

private:
  struct Data;
  explicit DataGrid(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

/// The outlines of where a raster exceeds a value, such as land in a map of elevations, and of
/// where it is less. Neither reaches beyond the raster.
LevelSet where_above(DataGrid raster, double threshold);
LevelSet where_below(DataGrid raster, double threshold);

/// What the numbers of a text table are.
enum class TableLayout : std::uint8_t {
  points, ///< Each row is x, y and a value.
  matrix, ///< Values only.
  axes    ///< A matrix with x in its first row and y in its first column.
};

struct DataGridOptions {
  /// These three place a file that has no coordinates, and are refused for one that has.
  std::optional<Box> extent{};
  std::optional<FirstRow> first_row{};
  std::optional<ValuesAt> values_at{};
  /// Stands in for `extent`, and is ignored for a file that has coordinates.
  std::optional<Box> default_extent{};
  /// Needed only for a table that is refused as ambiguous.
  std::optional<TableLayout> layout{};
  /// A value that marks a pixel without data, such as -9999.
  std::optional<double> no_data{};
};

/// Reads an ESRI or GeoClaw grid, a NumPy array or a table, whichever the content is. Throws
/// InputError.
DataGrid read_data_grid(const std::filesystem::path& file, const DataGridOptions& options = {});
DataGrid read_data_grid(const std::filesystem::path& file, const std::optional<Box>& extent);

} // namespace kerf
