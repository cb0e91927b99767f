#pragma once

#include "stabilize/hosts.hpp"

namespace kerf {

/// How fast the upwind flux can damp a polynomial on a group, relative to a whole cell: the largest
/// ratio of its squared jumps over the faces, each times the wave speed across it, to its mass. It
/// predicts whether the group would need a shorter time step.
class Stiffness {
public:
  /// `fastest` is the wave speed that sets the time step.
  Stiffness(const Space& space, const Media& media, const Collar& collar, double fastest);

  /// The most that a group may have. Undamped waves leave the time step less room.
  [[nodiscard]] double limit(CellId leader) const { return collar_.contains(leader) ? 1.05 : 1.2; }
  /// The squared jumps, as a quadratic form on a group's coefficients.
  [[nodiscard]] Matrix jumps(const Hosts& hosts, CellId leader) const;
  [[nodiscard]] double of_group(const Hosts& hosts, CellId leader, const Matrix& jumps) const;

private:
  /// Across each of a cell's faces.
  [[nodiscard]] const std::vector<double>& speeds(std::span<const Face> faces) const;

  const Space& space_;
  const Media& media_;
  const Collar& collar_;
  double fastest_;
  LineRule rule_;
  double whole_ = 0;
  mutable std::unordered_map<CellId, std::vector<double>>
      speeds_; ///< A cell is tried in several groups.
};

} // namespace kerf
