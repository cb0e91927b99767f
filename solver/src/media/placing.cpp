#include "media/placing.hpp"

#include "numerics/cell_axes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace kerf {

std::vector<std::optional<std::size_t>> materials_by_region(const Mesh& mesh,
                                                            std::span<const Material> materials) {
  const auto names = mesh.shape_names();
  std::vector<std::optional<std::size_t>> of_shapes(names.size());
  for (std::size_t index = 0; index < materials.size(); ++index) {
    const auto refuse = [&](const std::string& cause) {
      throw ProblemError(ProblemError::Part::material, cause, index);
    };
    const std::string& name = materials[index].shape;
    const std::optional<std::size_t> position = materials[index].position;
    if (!mesh.knows_regions()) {
      refuse(
          "this mesh is of format version 1, which does not say what shapes a cell lies in; make "
          "it again to use materials");
    }
    if (std::ranges::find(names, name) == names.end()) {
      refuse(fmt::format(
          "the mesh has no shape '{}'; it has {}", name,
          names.empty() ? "none"
                        : fmt::to_string(fmt::join(std::set(names.begin(), names.end()), ", "))));
    }
    const bool picks = position && *position < names.size() && names[*position] == name;
    for (std::size_t shape = 0; shape < names.size(); ++shape) {
      if (picks ? shape == position : names[shape] == name) {
        if (std::exchange(of_shapes[shape], index)) {
          refuse(fmt::format("two materials claim one of the mesh's shapes named '{}'; give the "
                             "shapes names of their own",
                             name));
        }
      }
    }
  }
  std::vector<std::optional<std::size_t>> of_regions(mesh.region_count());
  for (const RegionId region : mesh.regions()) {
    for (const std::size_t shape : mesh.shapes_of(region)) {
      of_regions[region.value()] = std::max(of_regions[region.value()], of_shapes[shape]);
    }
  }
  return of_regions;
}

Point point_inside(const Mesh& mesh, CellId cell) {
  const Point centroid = mesh.centroid(cell);
  if (mesh.fraction(cell) == 1 || mesh.locate(centroid) == cell) {
    return centroid;
  }
  const std::vector<Triangle> triangles = mesh.triangles(cell);
  if (triangles.empty()) {
    return centroid;
  }
  const auto [a, b, c] = std::ranges::max(triangles, {}, [](const Triangle& corners) {
    return triangle_area(corners[0], corners[1], corners[2]);
  });
  return a.rounded + 1.0 / 3 * ((b - a) + (c - a));
}

// Whole cells can reach furthest only at the end of a run or of a range.
Box bounds_of(const Mesh& mesh, std::span<const CellRange> cells) {
  Box box{mesh.grid().upper, mesh.grid().lower};
  const auto include = [&](CellId cell) {
    const auto range = std::ranges::upper_bound(cells, cell, {}, &CellRange::end);
    if (range != cells.end() && range->contains(cell)) {
      for (const auto [x, y] : mesh.polygon(cell).outer) {
        box = {{std::min(box.lower.x, x), std::min(box.lower.y, y)},
               {std::max(box.upper.x, x), std::max(box.upper.y, y)}};
      }
    }
  };
  std::ranges::for_each(mesh.pieces(), include);
  for (int row = 0; row < mesh.grid().cells[1]; ++row) {
    for (const Run& run : mesh.runs(row)) {
      include(run.first);
      include(run.first + (run.end - run.begin - 1));
    }
  }
  for (const auto [begin, end] : cells) {
    include(begin);
    include(CellId(end.value() - 1));
  }
  return box;
}

} // namespace kerf
