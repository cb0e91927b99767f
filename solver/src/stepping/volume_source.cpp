#include "stepping/volume_source.hpp"

#include <algorithm>

namespace kerf {

VolumeSource::VolumeSource(const Discretization& parts, const Layout& layout,
                           const RungeKutta& method, const Threads& threads)
    : parts_(parts), layout_(layout), method_(method), threads_(threads), sampler_(parts.space) {
  for (const CellId cell : parts.mesh.band()) {
    if (layout.own().contains(cell)) {
      band_samples_.emplace(cell, sampler_.thinned(cell));
    }
  }
}

VolumeSource::Effect VolumeSource::preload(const Stretch& stretch, double time, const double* state,
                                           std::span<double* const> bases) const {
  const NamedField source{parts_.problem.source, ProblemError::Part::source, "the source"};
  const Eigen::Index components = parts_.components();
  const Eigen::Index modes = parts_.space.modes();
  const Addressing address = layout_.addressing();
  const double dt = parts_.time.dt;
  Effect effect{Column::Zero(components)};
  Matrix values(components, 0);
  Matrix projected(modes, components);
  Matrix in_time(parts_.cell_size(), method_.stages());
  Matrix per_stage = in_time;
  const auto load_cell = [&](std::size_t offset, const CellSamples& samples, double area) {
    for (Eigen::Index k = 0; k < in_time.cols(); ++k) {
      source.evaluate(samples.points, time + method_.sample_times(k) * dt, values);
      projected.noalias() = samples.projection.lazyProduct(values.transpose());
      Eigen::Map<Matrix>(&in_time(0, k), modes, components).noalias() =
          projected.lazyProduct(parts_.physics.system.source_to_working.transpose());
    }
    per_stage.noalias() = in_time.lazyProduct(method_.data_weights.transpose());
    for (Eigen::Index k = 0; k < per_stage.cols(); ++k) {
      for (Eigen::Index plane = 0; plane < per_stage.rows(); ++plane) {
        const std::size_t at = address(stretch.slot + offset, plane);
        bases[k][at] = state[at] + method_.factors(k) * dt * per_stage(plane, k);
        effect.largest = std::max(effect.largest, std::abs(per_stage(plane, k)));
      }
    }
    for (Eigen::Index a = 0; a < components; ++a) {
      effect.supply(a) += area * per_stage(a * modes, per_stage.cols() - 1);
    }
  };
  if (stretch.whole) {
    const double area = parts_.mesh.area(stretch.first);
    sampler_.for_each_cell(stretch, [&](std::size_t offset, const CellSamples& samples) {
      load_cell(offset, samples, area);
    });
  } else {
    for (std::size_t offset = 0; offset < stretch.count; ++offset) {
      const CellId cell = stretch.first + offset;
      load_cell(offset, band_samples_.at(cell), parts_.mesh.area(cell));
    }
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
  Effect total{Column::Zero(parts_.components())};
  for (const Effect& effect : effects) {
    total.supply += effect.supply;
    total.largest = std::max(total.largest, effect.largest);
  }
  return total;
}

} // namespace kerf
