#include "stepping/volume_source.hpp"

#include <algorithm>

namespace kerf {

VolumeSource::VolumeSource(const Discretization& discretization, const Layout& layout,
                           const RungeKutta& method, const Threads& threads)
    : discretization_(discretization), layout_(layout), method_(method), threads_(threads),
      source_{discretization.problem.source, ProblemError::Part::source, "the source"},
      sampler_(discretization.space) {
  for (const CellId cell : discretization.mesh.pieces()) {
    if (layout.own().contains(cell)) {
      piece_samples_.emplace(cell, sampler_.thinned(cell));
    }
  }
}

VolumeSource::Effect VolumeSource::preload(const Stretch& stretch, double time, const double* state,
                                           std::span<double* const> bases) const {
  const Eigen::Index components = discretization_.components();
  const Eigen::Index modes = discretization_.space.modes();
  const Addressing address = layout_.addressing();
  const double dt = discretization_.time.dt;
  Effect effect{Column::Zero(components)};
  std::vector<Matrix> values(method_.stages(), Matrix(components, 0));
  Matrix projected(modes, components);
  Matrix in_time(discretization_.cell_size(), method_.stages());
  Matrix per_stage = in_time;
  const auto load_cell = [&](const Batch& batch, std::size_t cell, double area) {
    for (Eigen::Index k = 0; k < in_time.cols(); ++k) {
      projected.noalias() =
          batch.samples.projection.lazyProduct(batch.of_cell(values[k], cell).transpose());
      Eigen::Map<Matrix>(&in_time(0, k), modes, components).noalias() =
          projected.lazyProduct(discretization_.media.variables().source_to_working.transpose());
    }
    per_stage.noalias() = in_time.lazyProduct(method_.data_weights.transpose());
    for (Eigen::Index k = 0; k < per_stage.cols(); ++k) {
      for (Eigen::Index plane = 0; plane < per_stage.rows(); ++plane) {
        const std::size_t at = address(stretch.slot + batch.offset + cell, plane);
        bases[k][at] = state[at] + method_.factors(k) * dt * per_stage(plane, k);
        effect.largest = std::max(effect.largest, std::abs(per_stage(plane, k)));
      }
    }
    effect.square += area * per_stage.colwise().squaredNorm().maxCoeff();
    for (Eigen::Index a = 0; a < components; ++a) {
      effect.supply(a) += area * per_stage(a * modes, per_stage.cols() - 1);
    }
  };
  const auto load_batch = [&](const Batch& batch) {
    for (int k = 0; k < method_.stages(); ++k) {
      source_.evaluate(batch.points, time + method_.sample_times(k) * dt, values[k]);
    }
    const double area =
        discretization_.hosts.heavy_area(discretization_.mesh, stretch.first + batch.offset);
    for (std::size_t cell = 0; cell < batch.count; ++cell) {
      load_cell(batch, cell, area);
    }
  };
  if (stretch.whole) {
    sampler_.for_each_batch(stretch.cells(), load_batch);
  }
  for (std::size_t offset = 0; !stretch.whole && offset < stretch.count; ++offset) {
    const CellSamples& samples = piece_samples_.at(stretch.first + offset);
    load_batch({offset, 1, samples, samples.points});
  }
  return effect;
}

VolumeSource::Effect VolumeSource::preload(double time, const double* state,
                                           std::span<double* const> bases) const {
  const auto stretches = layout_.own_stretches();
  std::vector<Effect> effects(stretches.size());
  threads_.for_chunks(stretches.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    effects[index] = preload(stretches[index], time, state, bases);
  });
  Effect total{Column::Zero(discretization_.components())};
  for (const Effect& effect : effects) {
    total.supply += effect.supply;
    total.square += effect.square;
    total.largest = std::max(total.largest, effect.largest);
  }
  return total;
}

} // namespace kerf
