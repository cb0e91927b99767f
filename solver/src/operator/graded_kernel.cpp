#include "operator/graded_kernel.hpp"

#include "operator/stencil.hpp"

namespace kerf {

GradedKernel::GradedKernel(const Matter& matter, const CellProperties& properties, ZoneId zone,
                           Vector spacing, int degree)
    : pairs_{.solid = matter.named()->kind == NamedEquation::Kind::solid,
             .per_length = {1 / spacing.x, 1 / spacing.y}},
      spacing_(spacing), degree_(degree) {
  for (std::size_t plane = 0; plane < matter.named()->scale_count(); ++plane) {
    pairs_.planes[plane] = properties.scales(plane);
  }
  if (degree == 0 && !pairs_.solid) {
    means_ = {properties.impedances(), pairs_.planes[1], pairs_.per_length,
              matter.uniform_scale(&Scales::potential), matter.uniform_scale(&Scales::velocity)};
  }
  const CellProperties::Extremes most = properties.extremes(zone);
  speeds_ = {.speed = most.speed,
             .throughput = most.speed * (1 / spacing.x + 1 / spacing.y),
             .slowness = most.slowness};
}

void GradedKernel::run(const Sweep& sweep) const {
  means_ ? sweep_graded_means(*means_, sweep) : sweep_pairs(pairs_, degree_, sweep);
}

// A solid allows at least the step of sound that is as fast as its P waves.
std::optional<double> GradedKernel::von_neumann_step(double fastest) const {
  return Stencil(sound_system(fastest), spacing_, degree_).von_neumann_step(fastest);
}

} // namespace kerf
