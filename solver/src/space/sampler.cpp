#include "space/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

CellSamples samples_of(const Frame& frame, const Basis& basis, const CellRule& rule) {
  CellSamples samples{{}, Matrix(rule.weights.size(), basis.size()), rule.weights, {}};
  for (const Vector point : rule.points) {
    samples.values.row(std::ssize(samples.points)) = basis.values(point).transpose();
    samples.points.push_back(frame.global(point));
  }
  samples.projection = samples.values.transpose() * rule.weights.asDiagonal();
  return samples;
}

} // namespace

Sampler::Sampler(const Space& space)
    : space_(space), lower_(space.mesh().grid().lower), spacing_(space.mesh().spacing()),
      whole_(samples_of({}, space.whole_basis(), space.whole_rule())) {}

CellSamples Sampler::of_band_cell(CellId cell) const {
  return samples_of(space_.frame(cell), space_.basis(cell), space_.rule(cell));
}

CellSamples Sampler::thinned(CellId cell) const {
  const CellSamples all = of_band_cell(cell);
  const Skeleton kept = sample_points(space_.rule(cell).points, space_.degree() + 2);
  CellSamples samples{{}, {}, {}, all.projection * kept.weights.transpose()};
  for (const Eigen::Index point : kept.columns) {
    samples.points.push_back(all.points[point]);
  }
  return samples;
}

void Sampler::move_to(GridIndex cell, std::span<Point> points) const {
  const Vector corner{cell.i * spacing_.x, cell.j * spacing_.y};
  std::ranges::transform(space_.whole_rule().points, points.begin(),
                         [&](Vector local) { return lower_ + (corner + local); });
}

void NamedField::evaluate(std::span<const Point> points, double time, Matrix& values) const {
  values.resize(values.rows(), std::ssize(points));
  for (Eigen::Index k = 0; k < values.cols(); ++k) {
    const std::span<double> column(&values(0, k), values.rows());
    std::ranges::fill(column, 0);
    field(points[k], time, column);
    if (!std::ranges::all_of(column, [](double value) { return std::isfinite(value); })) {
      throw ProblemError(part, fmt::format("{} is not finite at ({}, {}), t = {}", name,
                                           points[k].x, points[k].y, time));
    }
  }
}

} // namespace kerf
