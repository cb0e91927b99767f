#include <kerf/case/meshing.hpp>

#include "run/stopwatch.hpp"

#include <kerf/geometry/detail/cut.hpp>
#include <kerf/geometry/read.hpp>
#include <kerf/mesh/mesh_file.hpp>

#include <fmt/format.h>

#include <cstdlib>

namespace kerf {
namespace {

TimedMesh timed_mesh(const std::function<Mesh()>& make, std::vector<GeometrySource> sources = {}) {
  const Stopwatch watch;
  return {make(), watch.elapsed(), std::move(sources)};
}

std::string shape_name_for(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  return std::ranges::count(detail::box_names, stem) > 0 ? stem + "-shape" : stem;
}

} // namespace

Grid fitted_grid(const Box& bounds, int cells) {
  if (cells < 1) {
    throw InputError(fmt::format("a grid needs one cell or more, not {}", cells));
  }
  const Vector extent = bounds.upper - bounds.lower;
  const double margins = 0.2 * std::max(extent.x, extent.y);
  const double least_spacing = (std::max(extent.x, extent.y) + margins) / cells;
  if (!std::isnormal(least_spacing)) {
    throw InputError(fmt::format("no grid fits a shape that is {} by {}", extent.x, extent.y));
  }
  const int exponent = static_cast<int>(std::floor(std::log10(least_spacing))) - 1;
  const double unit = std::pow(10.0, exponent);
  const double units_per_cell = std::ceil(least_spacing / unit - 1e-9);
  const auto in_units = [&](double count) {
    return std::strtod(fmt::format("{:.0f}e{}", count + 0.0, exponent).c_str(), nullptr);
  };
  const auto fit = [&](double width, double start) {
    const double count =
        width >= std::max(extent.x, extent.y)
            ? cells
            : std::fmin(cells, std::ceil((width + margins) / (units_per_cell * unit)));
    const double lower = std::round((start + width / 2) / unit - count * units_per_cell / 2);
    return std::tuple(in_units(lower), in_units(lower + count * units_per_cell),
                      static_cast<int>(count));
  };
  const auto [left, right, columns] = fit(extent.x, bounds.lower.x);
  const auto [bottom, top, rows] = fit(extent.y, bounds.lower.y);
  return {{left, bottom}, {right, top}, {columns, rows}};
}

TimedMesh mesh_from_geometry_file(const std::filesystem::path& file, const GeometryMeshing& meshing,
                                  const WarningSink& warn) {
  GeometryFile read = read_geometry_file(file, meshing.reading, warn);
  std::vector<Shape> shapes;
  shapes.push_back(
      {shape_name_for(file), meshing.role, std::move(read.outline), {}, meshing.tolerance});
  try {
    const Grid grid = fitted_grid(bounds(shapes.front().outline), meshing.cells);
    return timed_mesh([&] { return make_mesh(grid, shapes); }, {read.source});
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

TimedMesh mesh_from_case(const Case& input, const WarningSink& warn) {
  const SourcedShapes read = read_sourced_shapes(input, warn);
  return timed_mesh([&] { return make_mesh(input, read.shapes); }, read.sources);
}

TimedMesh mesh_from_mesh_file(const std::filesystem::path& file) {
  return timed_mesh([&] { return read_mesh(file); });
}

} // namespace kerf
