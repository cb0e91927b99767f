#include "raster.hpp"

#include "cell_walk.hpp"
#include "viewport.hpp"

#include <limits>

namespace kerf {
namespace {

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

class RasterSampler {
public:
  RasterSampler(Raster& raster, const Mesh& mesh, const FieldFunction& field)
      : raster_(raster), mesh_(mesh), field_(field),
        x_{raster.box.lower.x, raster.box.upper.x, raster.width},
        y_{raster.box.lower.y, raster.box.upper.y, raster.height} {}

  void sample_run(int j, const Run& run) {
    const int first_row = y_.first_from(grid_corner_of(mesh_, 0, j).y);
    const int end_row = y_.first_from(grid_corner_of(mesh_, 0, j + 1).y);
    int begin = x_.first_from(grid_corner_of(mesh_, run.begin, j).x);
    CellId cell = run.first;
    for (int i = run.begin; i < run.end && first_row < end_row; ++i, cell = cell + 1) {
      const int end = x_.first_from(grid_corner_of(mesh_, i + 1, j).x);
      for (int row = first_row; row < end_row; ++row) {
        fill(cell, row, begin, end);
      }
      begin = end;
    }
  }

  void sample_polygon(CellId cell) {
    crossings_.clear();
    for (const Face& face : mesh_.faces(cell)) {
      const bool rises = face.from.rounded.y < face.to.rounded.y;
      const Point low = (rises ? face.from : face.to).rounded;
      const Point high = (rises ? face.to : face.from).rounded;
      for (int row = y_.first_from(low.y); row < y_.first_from(high.y); ++row) {
        const double share = std::clamp((y_.center(row) - low.y) / (high.y - low.y), 0.0, 1.0);
        crossings_.emplace_back(row, x_.first_from(std::lerp(low.x, high.x, share)));
      }
    }
    std::ranges::sort(crossings_);
    for (std::size_t k = 0; k + 1 < crossings_.size(); k += 2) {
      fill(cell, crossings_[k].first, crossings_[k].second, crossings_[k + 1].second);
    }
  }

private:
  void fill(CellId cell, int row, int begin, int end) {
    for (int column = begin; column < end; ++column) {
      const int pixel = row * raster_.width + column;
      raster_.values[static_cast<std::size_t>(pixel)] =
          field_(cell, {x_.center(column), y_.center(row)});
    }
  }

  Raster& raster_;
  const Mesh& mesh_;
  const FieldFunction& field_;
  PixelAxis x_;
  PixelAxis y_;
  std::vector<std::pair<int, int>> crossings_; ///< Row and column.
};

} // namespace

void check_raster(const Raster& raster) {
  pixels_for_box(raster.box, raster.width);
  pixels_for_box(raster.box, raster.height);
  if (std::ssize(raster.values) != std::ptrdiff_t{raster.width} * raster.height) {
    throw InputError(fmt::format("a raster of {} × {} pixels cannot have {} values", raster.width,
                                 raster.height, raster.values.size()));
  }
}

Raster make_raster(const Box& box, int pixels) {
  const auto [width, height] = pixels_for_box(box, pixels);
  const std::size_t count = static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  return {box, width, height, std::vector(count, std::numeric_limits<double>::quiet_NaN())};
}

void sample(Raster& raster, const Mesh& mesh, const FieldFunction& field) {
  sample(raster, mesh, field, all_cells_of(mesh));
}

void sample(Raster& raster, const Mesh& mesh, const FieldFunction& field, CellRange cells) {
  check_raster(raster);
  RasterSampler sampler(raster, mesh, field);
  walk_cells(
      mesh, cells, [&](int row, const Run& run) { sampler.sample_run(row, run); },
      [&](CellId cell) { sampler.sample_polygon(cell); });
}

} // namespace kerf
