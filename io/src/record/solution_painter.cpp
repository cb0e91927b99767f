#include "solution_painter.hpp"

#include "ranks.hpp"

#include "view/contours.hpp"
#include "view/field_picture.hpp"

#include <fmt/format.h>

#include <limits>

namespace kerf {
namespace {

/// Gives every rank the pixels of all. MPI's maximum is not defined for the NaN of an unset pixel.
void merge_pixels(std::vector<double>& pixels, const Communicator& ranks) {
  constexpr double unset = -std::numeric_limits<double>::infinity();
  if (ranks.size() > 1) {
    std::ranges::replace_if(pixels, [](double value) { return std::isnan(value); }, unset);
    ranks.max(pixels);
  }
  std::ranges::replace(pixels, unset, std::numeric_limits<double>::quiet_NaN());
}

} // namespace

SolutionPainter::SolutionPainter(const Simulation& simulation, const SolutionPicture& picture)
    : simulation_(simulation), style_(picture.style) {
  const Grid& grid = simulation.mesh().grid();
  simulation.ranks().together([&] {
    raster_ = make_raster(picture.zoom.value_or(Box{grid.lower, grid.upper}), picture.pixels);
    sampler_.emplace(simulation, picture, raster_);
  });
  if (style_.label.empty() && !picture.field) {
    style_.label = component_names(simulation.problem().equation)[picture.unknown];
  }
  on_first_rank(simulation.ranks(), [&] {
    if (simulation.problem().materials.empty()) {
      silhouette_.emplace(simulation.mesh());
    } else {
      silhouette_.emplace(simulation.mesh(), [&](CellId one, CellId other) {
        return simulation.material(one) != simulation.material(other);
      });
    }
    if (has_varying_property(simulation.problem())) {
      Raster speeds = raster_;
      sample(speeds, simulation.mesh(),
             [&](CellId cell, Point point) { return simulation.wave_speed(cell, point); });
      contours_ = contour_pixels(speeds);
    }
  });
}

const Raster& SolutionPainter::merged(const std::function<void()>& sample_own) {
  const Communicator& ranks = simulation_.ranks();
  if (ranks.size() > 1) { // it still holds the other ranks' pixels
    std::ranges::fill(raster_.values, std::numeric_limits<double>::quiet_NaN());
  }
  ranks.together(sample_own);
  merge_pixels(raster_.values, ranks);
  return raster_;
}

const Raster& SolutionPainter::sample_solution() {
  return merged([&] { sampler_->sample(raster_); });
}

const Raster& SolutionPainter::sample_field(const FieldFunction& field) {
  return merged([&] { sample(raster_, simulation_.mesh(), field, simulation_.own_cells()); });
}

FieldPicture SolutionPainter::style_at(double time) const {
  FieldPicture style = style_;
  if (style.title.empty()) {
    style.title = fmt::format("t = {:.4g}", time);
  }
  return style;
}

std::unique_ptr<Canvas> SolutionPainter::draw(const std::filesystem::path& file,
                                              const Raster& raster,
                                              const FieldPicture& style) const {
  return draw_field_picture(file, *silhouette_, raster, style, contours_);
}

void SolutionPainter::write(const std::filesystem::path& file) {
  sample_solution();
  on_first_rank(simulation_.ranks(),
                [&] { draw(file, raster_, style_at(simulation_.time()))->save(); });
}

} // namespace kerf
