#pragma once

#include <kerf/mesh/picture.hpp>

#include <algorithm>
#include <cmath>

namespace kerf {

/// Throws InputError unless the box, the size and the values fit together.
void check_raster(const Raster& raster);

struct PixelAxis {
  double low;
  double high;
  int count;

  /// The first pixel whose centre is not before the coordinate. Neighbours ask this of the same
  /// number, so no pixel falls to both or to neither.
  [[nodiscard]] int first_from(double coordinate) const {
    return static_cast<int>(
        std::clamp(std::ceil((coordinate - low) / (high - low) * count - 0.5), 0.0, 1.0 * count));
  }
  [[nodiscard]] double center(int pixel) const {
    return low + (high - low) * (pixel + 0.5) / count;
  }
};

struct Pixel {
  int column;
  int row;
};

/// Which pixels of a raster belong to which cell.
class PixelOwners {
public:
  PixelOwners(const Mesh& mesh, const Box& box, std::array<int, 2> pixels);

  /// A whole cell owns the pixels from its grid lines' up to those of the next.
  [[nodiscard]] int first_column(int i) const {
    return first_columns_[static_cast<std::size_t>(i)];
  }
  [[nodiscard]] int first_row(int j) const { return first_rows_[static_cast<std::size_t>(j)]; }
  [[nodiscard]] std::vector<Pixel> of_piece(CellId cell) const;

  [[nodiscard]] Point center(Pixel pixel) const {
    return {x_.center(pixel.column), y_.center(pixel.row)};
  }
  /// In the raster's values.
  [[nodiscard]] std::size_t position(Pixel pixel) const {
    const int position = pixel.row * x_.count + pixel.column;
    return static_cast<std::size_t>(position);
  }

private:
  Mesh mesh_;
  PixelAxis x_;
  PixelAxis y_;
  std::vector<int> first_columns_;
  std::vector<int> first_rows_;
};

} // namespace kerf
