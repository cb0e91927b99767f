#include "stepping/whole_cells.hpp"

#include <algorithm>

namespace kerf {

WholeCells::WholeCells(const Discretization& parts, const Share& share, const Threads& threads)
    : stencil_(parts.physics.system, parts.mesh.spacing(), parts.scheme.degree),
      address_(share.layout.addressing()) {
  if (!parts.physics.flow || parts.scheme.degree > 0) {
    return;
  }
  const Flow& flow = *parts.physics.flow;
  const StateVectors& planes = flow_rates_.emplace(flow_planes, address_.plane_stride);
  const auto stretches = share.layout.own_stretches();
  threads.for_chunks(stretches.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    const auto& [first, count, slot, whole] = stretches[index];
    for (std::size_t offset = 0; whole && offset < count; ++offset) {
      const std::vector<Face> faces = parts.mesh.faces(first + offset);
      const double area = parts.mesh.area(first + offset);
      for (std::size_t side = 0; side < faces.size(); ++side) {
        planes[side][slot + offset] = std::max(0.0, -flow.rate(faces[side])) / area;
      }
      planes[flow_planes - 1][slot + offset] = flow.net_outflow(faces) / area;
    }
  });
}

void WholeCells::run(std::span<const Segment> segments, std::span<const Stage> stages) const {
  const Sweep sweep{segments, stages, address_};
  if (flow_rates_) {
    sweep_flow((*flow_rates_)[0], sweep);
  } else {
    stencil_.run(sweep);
  }
}

} // namespace kerf
