#pragma once

#include "media/media.hpp"
#include "space/space.hpp"

#include <optional>
#include <unordered_map>

namespace kerf {

/// How a stabilized cell of degree 0 uses its residual ρ = r − S u.
struct Capacity {
  Matrix capacity; ///< K = 1 − η.
  Matrix gain;     ///< K / |E|: u changes at the rate gain·ρ.
  /// The cell shows w = u + directions·δ on its faces, with δ = passed·ρ. Their product is
  /// (1 − K) S⁻¹; multiplied out, a sliver's huge entry along it would swamp the one across it.
  Matrix directions, passed;
  /// Below one in a tiny closed pocket, whose fluxes are computed too large by its inverse.
  double flux_scale = 1;
};

/// Decides which cells of degree 0 are stabilized, and how.
class Capacities {
public:
  Capacities(const Space& space, const Media& media, Stabilization stabilization, double dt)
      : space_(space), mesh_(space.mesh()), media_(media), stabilization_(stabilization),
        step_(dt) {}

  /// Null for a cell that takes the plain upwind step, and above degree 0.
  [[nodiscard]] const Capacity* of(CellId cell);
  /// S. It is summed from the inflow, so that the weights of a cell's neighbours add up to one even
  /// in a sliver whose long sides carry nothing but round-off.
  [[nodiscard]] Spectrum throughput(CellId cell) const;

private:
  [[nodiscard]] std::optional<Capacity> by_own_throughput(CellId cell);
  [[nodiscard]] std::optional<Capacity> as_published(CellId cell) const;
  [[nodiscard]] double pocket_enlargement(CellId start);

  const Space& space_;
  const Mesh& mesh_;
  const Media& media_;
  Stabilization stabilization_;
  double step_; ///< The Δt in K.
  std::unordered_map<CellId, std::optional<Capacity>> known_;
  std::unordered_map<CellId, double> enlargements_;
};

} // namespace kerf
