#include "operator/zones.hpp"

#include "media/uniform_medium.hpp"
#include "operator/flow_kernel.hpp"
#include "operator/stencil.hpp"

namespace kerf {

std::optional<std::size_t> kernel_planes(const Equation& equation, int degree) {
  if (!FlowMedium::describes(equation)) {
    return 0;
  }
  return degree == 0 ? std::optional(flow_planes) : std::nullopt;
}

Zones::Zones(const Mesh& mesh, const Media& media, int degree, const Layout& layout,
             const Threads& threads) {
  for (const ZoneId zone : media.zones()) {
    if (const auto* flow = dynamic_cast<const FlowMedium*>(&media[zone])) {
      kernels_.push_back(std::make_unique<FlowKernel>(mesh, *flow, degree, layout, threads));
    } else {
      const auto& uniform = dynamic_cast<const UniformMedium&>(media[zone]);
      kernels_.push_back(std::make_unique<Stencil>(uniform.system, mesh.spacing(), degree));
    }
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
