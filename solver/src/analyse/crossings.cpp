#include "analyse/crossings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

/// The shares of the way along a section at which it may pass into another cell, in order.
std::vector<double> breaks_along(const Mesh& mesh, const Section& section) {
  const Vector way = section.to - section.from;
  const auto beside = [&](Point point) { return dot({-way.y, way.x}, point - section.from); };
  std::vector<double> breaks{0, 1};
  const Grid& grid = mesh.grid();
  for (int i = 0; way.x != 0 && i <= grid.cells[0]; ++i) {
    breaks.push_back((grid.lower.x + i * mesh.spacing().x - section.from.x) / way.x);
  }
  for (int j = 0; way.y != 0 && j <= grid.cells[1]; ++j) {
    breaks.push_back((grid.lower.y + j * mesh.spacing().y - section.from.y) / way.y);
  }
  for (const CellId cell : mesh.pieces()) {
    if (std::abs(beside(mesh.centroid(cell))) > norm(mesh.spacing()) * norm(way)) {
      continue;
    }
    for (const Face& face : mesh.faces(cell)) {
      const double from = beside(face.from.rounded);
      const double to = beside(face.to.rounded);
      if (from * to <= 0 && from != to) {
        const Point meeting = face.from.rounded + from / (from - to) * (face.to - face.from);
        breaks.push_back(dot(meeting - section.from, way) / dot(way, way));
      }
    }
  }
  std::erase_if(breaks, [](double share) { return share < 0 || share > 1; });
  std::ranges::sort(breaks);
  return breaks;
}

} // namespace

void add_crossing_waves(const Discretization& discretization, CellId cell, Point from, Point to,
                        std::vector<CrossingWave>& waves) {
  const LineRule rule = gauss_rule(discretization.scheme.degree + 1);
  const Vector way = to - from;
  const auto [speeds, shapes] =
      discretization.media.of(cell)->constants()->waves(1 / norm(way) * Vector{way.y, -way.x});
  for (Eigen::Index k = 0; k < rule.points.size(); ++k) {
    for (Eigen::Index wave = 0; wave < speeds.size(); ++wave) {
      waves.push_back({cell, from + rule.points(k) * way, shapes.col(wave),
                       speeds(wave) * rule.weights(k) * norm(way)});
    }
  }
}

std::vector<CrossingWave> waves_across(const Discretization& discretization,
                                       const Section& section) {
  const auto refuse = [&](std::string_view cause) {
    throw ProblemError(ProblemError::Part::sections,
                       fmt::format("the section '{}' {}", section.name, cause));
  };
  const Vector way = section.to - section.from;
  if (!std::isnormal(norm(way))) {
    refuse("needs two different, finite ends");
  }
  if (discretization.media[ZoneId(0)].constants() == nullptr) {
    refuse("lies in a flow that varies, for which there is no power");
  }
  const Mesh& mesh = discretization.mesh;
  const std::vector<double> breaks = breaks_along(mesh, section);
  std::vector<CrossingWave> waves;
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    const Point from = section.from + breaks[k - 1] * way;
    const Point to = section.from + breaks[k] * way;
    const auto cell = norm(to - from) > 1e-12 * mesh.grid().h()
                          ? mesh.locate(from + 0.5 * (to - from))
                          : std::nullopt;
    if (cell) {
      add_crossing_waves(discretization, *cell, from, to, waves);
    }
  }
  if (waves.empty()) {
    refuse("crosses no wave: it lies in a solid, beyond the box, or along the flow");
  }
  return waves;
}

} // namespace kerf
