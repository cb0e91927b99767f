#include "source.hpp"

#include "common/case.hpp"

#include <kerf/geometry/detail/cut.hpp>
#include <kerf/geometry/read.hpp>
#include <kerf/mesh/mesh_file.hpp>

#include <fmt/format.h>

#include <chrono>
#include <cstdlib>

namespace kerf {
namespace {

TimedMesh timed_mesh(const std::function<Mesh()>& make) {
  const auto start = std::chrono::steady_clock::now();
  Mesh mesh = make();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return {std::move(mesh), taken.count()};
}

/// Square cells, with a tenth of the shape's size to spare on each side. The spacing and corners
/// are short decimals, so that they can be copied into a case.
Grid fitted_grid(const Box& bounds, int cells) {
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

std::string shape_name_for(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  return std::ranges::count(detail::box_names, stem) > 0 ? stem + "-shape" : stem;
}

TimedMesh mesh_geometry_file(const MeshRequest& request, const WarningSink& warn) {
  const std::filesystem::path& file = request.line.input;
  std::vector<Shape> shapes;
  shapes.push_back(
      {shape_name_for(file), request.role, read_geometry(file, warn), {}, request.tolerance});
  try {
    const Grid grid = fitted_grid(bounds(shapes.front().outline), request.cells);
    return timed_mesh([&] { return make_mesh(grid, shapes); });
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

} // namespace

TimedMesh obtain_mesh(const MeshRequest& request, const WarningSink& warn) {
  if (request.input_kind == InputKind::geometry_file) {
    return mesh_geometry_file(request, warn);
  }
  if (request.input_kind == InputKind::mesh_file) {
    return timed_mesh([&] { return read_mesh(request.line.input); });
  }
  const Case input = read_case(request.line.input, request.line.settings, CaseUse::mesh);
  const std::vector<Shape> shapes = read_shapes(input, warn);
  return timed_mesh([&] { return make_mesh(input, shapes); });
}

} // namespace kerf
