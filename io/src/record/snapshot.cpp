#include <kerf/solver/snapshot.hpp>

#include "file_names.hpp"
#include "ranks.hpp"

#include <kerf/mesh/vtu.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

/// Room for the unknowns at one point, without a call to the allocator.
using UnknownsBuffer = std::array<double, max_components>;

VtuContent content_of(const Simulation& simulation) {
  const int degree = simulation.scheme().degree;
  VtuContent content{.subdivisions = std::max(degree, 1), .time = simulation.time()};
  const std::vector<std::string> names = component_names(simulation.problem().equation);
  const std::size_t count = names.size();
  for (std::size_t k = 0; k < count; ++k) {
    const std::string name = names[k] == "cell" ? "cell (unknown)" : names[k]; // the writer's own
    content.cell_fields.push_back({name, [&simulation, count, k](CellId cell) {
                                     UnknownsBuffer values;
                                     simulation.mean(cell, {values.data(), count});
                                     return values[k];
                                   }});
    if (degree > 0) {
      content.point_fields.push_back({name, [&simulation, count, k](CellId cell, Point point) {
                                        UnknownsBuffer values;
                                        simulation.evaluate(cell, point, {values.data(), count});
                                        return values[k];
                                      }});
    }
  }
  return content;
}

/// Gives every rank the pixels of all. MPI's maximum is not defined for the NaN of an unset pixel.
void merge_pixels(std::vector<double>& pixels, const Communicator& ranks) {
  constexpr double unset = -std::numeric_limits<double>::infinity();
  std::ranges::replace_if(pixels, [](double value) { return std::isnan(value); }, unset);
  ranks.max(pixels);
  std::ranges::replace(pixels, unset, std::numeric_limits<double>::quiet_NaN());
}

} // namespace

void write_solution(const std::filesystem::path& vtu_file, const Simulation& simulation) {
  const Communicator& ranks = simulation.ranks();
  const VtuContent content = content_of(simulation);
  if (ranks.size() == 1) {
    write_vtu(vtu_file, simulation.mesh(), content);
    return;
  }
  ranks.together([&] {
    write_vtu(piece_file(vtu_file, ranks.rank()), simulation.mesh(), content,
              simulation.own_cells());
  });
  on_first_rank(ranks, [&] {
    std::vector<std::filesystem::path> pieces;
    pieces.reserve(static_cast<std::size_t>(ranks.size()));
    for (int rank = 0; rank < ranks.size(); ++rank) {
      pieces.push_back(piece_file(vtu_file, rank).filename());
    }
    write_pvtu(index_file(vtu_file), pieces, content);
  });
}

void write_solution_picture(const std::filesystem::path& file, const Simulation& simulation,
                            const SolutionPicture& picture) {
  const Mesh& mesh = simulation.mesh();
  const double time = simulation.time();
  const std::size_t count = simulation.components();
  const auto value_at = [&](CellId cell, Point point) {
    UnknownsBuffer values;
    simulation.evaluate(cell, point, {values.data(), count});
    return picture.field ? picture.field(point, time, {values.data(), count}) : values[0];
  };
  Raster raster;
  simulation.ranks().together([&] {
    raster = make_raster(picture.zoom.value_or(Box{mesh.grid().lower, mesh.grid().upper}),
                         picture.pixels);
    sample(raster, mesh, value_at, simulation.own_cells());
  });
  merge_pixels(raster.values, simulation.ranks());

  FieldPicture style = picture.style;
  if (style.title.empty()) {
    style.title = fmt::format("t = {:.4g}", time);
  }
  if (style.label.empty() && !picture.field) {
    style.label = component_names(simulation.problem().equation).front();
  }
  on_first_rank(simulation.ranks(), [&] { write_field_picture(file, mesh, raster, style); });
}

} // namespace kerf
