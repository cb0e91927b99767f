#include "operator/flow_kernel.hpp"

#include "media/placing.hpp"

#include <mutex>

namespace kerf {
namespace {

/// `inside` is where polynomials feel the velocity in a whole cell; a constant feels only the
/// rates. `outflows` gets the rate of each face.
Speeds cell_speeds(const Mesh& mesh, const FlowMedium& flow, CellId cell, const LineRule& rule,
                   std::span<const Vector> inside, std::vector<double>& outflows) {
  outflows.clear();
  const std::vector<Face> faces = mesh.faces(cell);
  const bool whole = mesh.fraction(cell) == 1 && faces.size() == 4;
  Vector fastest;
  double inflow = 0;
  double outflow = 0;
  for (const Face& face : faces) {
    const Column rates = flow.rates(face, rule);
    outflows.push_back(rates.sum());
    // The rate of a short face may be mostly round-off, or the seal of a wall.
    const double speed = largest_entry(rates.cwiseQuotient(rule.weights)) /
                         std::max(face.length, mesh.grid().h() / 2);
    double& component = whole && face.scaled_normal.x == 0 ? fastest.y : fastest.x;
    component = std::max(component, speed);
    (rates.sum() < 0 ? inflow : outflow) += std::abs(rates.sum()) / mesh.area(cell);
  }
  if (!whole) {
    const bool measurable = mesh.fraction(cell) > 1e-28; // else it may have no triangle
    return {std::max(fastest.x, measurable ? norm(flow.velocity(point_inside(mesh, cell))) : 0)};
  }
  const auto [dx, dy] = mesh.spacing();
  for (const Vector local : inside) {
    const Vector velocity = flow.velocity(mesh.centroid(cell) + (local - 0.5 * mesh.spacing()));
    fastest = {std::max(fastest.x, std::abs(velocity.x)),
               std::max(fastest.y, std::abs(velocity.y))};
  }
  const double crossing = inside.empty() ? 0 : fastest.x / dx + fastest.y / dy;
  return {norm(fastest), std::max({inflow, outflow, crossing}), inflow - outflow};
}

} // namespace

FlowKernel::FlowKernel(const Mesh& mesh, const FlowMedium& flow, int degree, const Layout& layout,
                       const Threads& threads)
    : stride_(degree == 0 ? layout.addressing().plane_stride : 0), rates_(flow_planes, stride_) {
  const LineRule rule = flow.face_rule(degree);
  const std::vector<Vector> inside =
      degree == 0 ? std::vector<Vector>() : rectangle_rule(mesh.spacing(), rule).points;
  const auto stretches = layout.own_stretches();
  std::mutex mutex;
  threads.for_chunks(stretches.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    const auto [first, count, slot, whole] = stretches[index];
    Speeds here;
    std::vector<double> outflows;
    for (std::size_t offset = 0; offset < count; ++offset) {
      here.include(cell_speeds(mesh, flow, first + offset, rule, inside, outflows));
      if (whole && degree == 0) {
        const double area = mesh.area(first + offset);
        for (std::size_t side = 0; side < outflows.size(); ++side) {
          rates_[side][slot + offset] = std::max(0.0, -outflows[side]) / area;
        }
        rates_[flow_planes - 1][slot + offset] = flow.net_of(outflows) / area;
      }
    }
    const std::scoped_lock lock(mutex);
    speeds_.include(here);
  });
  speeds_.throughput =
      std::max(speeds_.throughput, speeds_.speed / std::min(mesh.spacing().x, mesh.spacing().y));
}

} // namespace kerf
