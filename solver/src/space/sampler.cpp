#include "space/sampler.hpp"

#include <algorithm>

namespace kerf {
namespace {

CellSamples samples_of(const CellAxes& axes, const Basis& basis, const CellRule& rule) {
  CellSamples samples{{}, Matrix(rule.weights.size(), basis.size()), rule.weights, {}};
  for (const Vector point : rule.points) {
    samples.values.row(std::ssize(samples.points)) = basis.values(point).transpose();
    samples.points.push_back(axes.global(point));
  }
  samples.projection = samples.values.transpose() * rule.weights.asDiagonal();
  return samples;
}

} // namespace

Sampler::Sampler(const Space& space)
    : space_(space), lower_(space.mesh().grid().lower), spacing_(space.mesh().spacing()),
      whole_(samples_of({}, space.whole_basis(), space.whole_rule())) {}

CellSamples Sampler::by_rule(CellId cell, const CellRule& rule) const {
  return samples_of(space_.axes(cell), space_.basis(cell), rule);
}

CellSamples Sampler::of_piece(CellId cell) const { return by_rule(cell, space_.rule(cell)); }

CellSamples Sampler::thinned(CellId cell) const {
  if (!space_.piece_position(cell)) {
    CellSamples samples = whole_;
    for_each_batch({cell, cell + 1}, [&](const Batch& batch) {
      std::ranges::copy(batch.points, samples.points.begin());
    });
    return samples;
  }
  const CellSamples all = of_piece(cell);
  const Skeleton kept = sample_points(space_.rule(cell).points, space_.degree() + 2);
  CellSamples samples{{}, {}, {}, all.projection * kept.weights.transpose()};
  for (const Eigen::Index point : kept.columns) {
    samples.points.push_back(all.points[point]);
  }
  return samples;
}

void Sampler::for_each_batch(CellRange cells,
                             const std::function<void(const Batch&)>& visit) const {
  constexpr std::size_t points_per_batch = 256;
  if (space_.piece_position(cells.begin)) {
    for (std::size_t offset = 0; offset < cells.size(); ++offset) {
      const CellSamples samples = of_piece(cells.begin + offset);
      visit({offset, 1, samples, samples.points});
    }
    return;
  }
  const auto [column, row] = space_.mesh().grid_index(cells.begin);
  const std::size_t most = points_per_batch / whole_.points.size();
  std::vector<Point> points;
  for (std::size_t offset = 0; offset < cells.size(); offset += most) {
    const std::size_t count = std::min(most, cells.size() - offset);
    points.clear();
    for (std::size_t k = 0; k < count; ++k) {
      const Vector corner{static_cast<double>(column + offset + k) * spacing_.x, row * spacing_.y};
      for (const Vector local : space_.whole_rule().points) {
        points.push_back(lower_ + (corner + local));
      }
    }
    visit({offset, count, whole_, points});
  }
}

} // namespace kerf
