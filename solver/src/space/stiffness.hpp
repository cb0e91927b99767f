#pragma once

#include "space/hosts.hpp"

#include <functional>

namespace kerf {

/// How fast the upwind flux can damp a polynomial on a group, relative to a whole cell: the largest
/// ratio of its squared jumps over the faces, each times the wave speed across it, to its mass. It
/// predicts whether the group would need a shorter time step.
class Stiffness {
public:
  using FaceSpeed = std::function<double(const Face&)>;

  /// `grid_speeds` are those across the grid's faces that set the time step, along x and y.
  Stiffness(const Space& space, FaceSpeed speed, Vector grid_speeds);

  /// The squared jumps, as a quadratic form on a group's coefficients.
  [[nodiscard]] Matrix jumps(const Hosts& hosts, CellId leader) const;
  [[nodiscard]] double of_group(const Hosts& hosts, CellId leader, const Matrix& jumps) const;

private:
  const Space& space_;
  FaceSpeed speed_;
  LineRule rule_;
  double whole_;
};

} // namespace kerf
