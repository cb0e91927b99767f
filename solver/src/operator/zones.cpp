#include "operator/zones.hpp"

#include "numerics/modes.hpp"
#include "operator/damped_kernel.hpp"
#include "operator/flow_kernel.hpp"
#include "operator/graded_kernel.hpp"
#include "operator/stencil.hpp"

namespace kerf {

std::optional<std::size_t> kernel_planes(const Problem& problem, int degree) {
  if (FlowMedium::describes(problem.equation)) {
    return degree == 0 ? std::optional(flow_planes) : std::nullopt;
  }
  return has_varying_property(problem) ? Scales::all.size() + 1 : 0;
}

Zones::Zones(const Mesh& mesh, const Media& media, int degree, const Layout& layout,
             const Threads& threads)
    : properties_(std::make_unique<CellProperties>(media, layout, degree, threads)) {
  for (const ZoneId zone : media.zones()) {
    const Matter& matter = media.matter(zone);
    std::unique_ptr<const Kernel> kernel;
    if (const auto* flow = dynamic_cast<const FlowMedium*>(&media[zone])) {
      kernel = std::make_unique<FlowKernel>(mesh, *flow, degree, layout, threads);
    } else if (matter.is_graded()) {
      kernel = std::make_unique<GradedKernel>(matter, *properties_, zone, mesh.spacing(), degree);
    } else {
      kernel = std::make_unique<Stencil>(*media[zone].constants(), mesh.spacing(), degree);
    }
    if (matter.is_damped()) {
      const bool varies = matter.damping_varies();
      const Damping damping{static_cast<std::size_t>(media.components() * mode_count(degree)),
                            varies ? 0 : matter.damping({}),
                            varies ? properties_->damping() : nullptr};
      kernel = std::make_unique<DampedKernel>(
          std::move(kernel), damping, varies ? properties_->extremes(zone).damping : damping.rate,
          degree);
    }
    kernels_.push_back(std::move(kernel));
  }
}

void Zones::run(const Sweep& sweep) const {
  for (auto begin = sweep.strokes.begin(), end = begin; begin != sweep.strokes.end(); begin = end) {
    end = std::find_if(begin, sweep.strokes.end(),
                       [&](const Stroke& stroke) { return stroke.zone != begin->zone; });
    kernels_[begin->zone.value()]->run({{begin, end}, sweep.stages, sweep.address});
  }
}

} // namespace kerf
