#include "raster.hpp"

#include "cell_walk.hpp"
#include "viewport.hpp"

#include <limits>

namespace kerf {

PixelOwners::PixelOwners(const Mesh& mesh, const Box& box, std::array<int, 2> pixels)
    : mesh_(mesh), x_{box.lower.x, box.upper.x, pixels[0]},
      y_{box.lower.y, box.upper.y, pixels[1]} {
  for (int i = 0; i <= mesh.grid().cells[0]; ++i) {
    first_columns_.push_back(x_.first_from(grid_corner_of(mesh, i, 0).x));
  }
  for (int j = 0; j <= mesh.grid().cells[1]; ++j) {
    first_rows_.push_back(y_.first_from(grid_corner_of(mesh, 0, j).y));
  }
}

std::vector<Pixel> PixelOwners::of_piece(CellId cell) const {
  std::vector<std::pair<int, int>> crossings; // row and column
  for (const Face& face : mesh_.faces(cell)) {
    const bool rises = face.from.rounded.y < face.to.rounded.y;
    const Point low = (rises ? face.from : face.to).rounded;
    const Point high = (rises ? face.to : face.from).rounded;
    for (int row = y_.first_from(low.y); row < y_.first_from(high.y); ++row) {
      const double share = std::clamp((y_.center(row) - low.y) / (high.y - low.y), 0.0, 1.0);
      crossings.emplace_back(row, x_.first_from(std::lerp(low.x, high.x, share)));
    }
  }
  std::ranges::sort(crossings);
  std::vector<Pixel> pixels;
  for (std::size_t k = 0; k + 1 < crossings.size(); k += 2) {
    for (int column = crossings[k].second; column < crossings[k + 1].second; ++column) {
      pixels.push_back({column, crossings[k].first});
    }
  }
  return pixels;
}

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
  const PixelOwners owners(mesh, raster.box, {raster.width, raster.height});
  const auto set = [&](CellId cell, Pixel pixel) {
    raster.values[owners.position(pixel)] = field(cell, owners.center(pixel));
  };
  const auto on_run = [&](int j, const Run& run) {
    CellId cell = run.first;
    for (int i = run.begin; i < run.end; ++i, cell = cell + 1) {
      for (int row = owners.first_row(j); row < owners.first_row(j + 1); ++row) {
        for (int column = owners.first_column(i); column < owners.first_column(i + 1); ++column) {
          set(cell, {column, row});
        }
      }
    }
  };
  walk_cells(mesh, cells, on_run, [&](CellId cell) {
    for (const Pixel pixel : owners.of_piece(cell)) {
      set(cell, pixel);
    }
  });
}

} // namespace kerf
