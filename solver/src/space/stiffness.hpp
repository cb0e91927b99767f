#pragma once

#include "space/hosts.hpp"

namespace kerf {

/// How fast the upwind flux can damp a polynomial on a group, relative to a whole cell: the largest
/// ratio of its squared jumps over the faces to its mass. It predicts whether the group would need
/// a shorter time step, and needs no equation to do so.
class Stiffness {
public:
  explicit Stiffness(const Space& space);

  /// The squared jumps, as a quadratic form on a group's coefficients.
  [[nodiscard]] Matrix jumps(const Hosts& hosts, CellId leader) const;
  [[nodiscard]] double of_group(const Hosts& hosts, CellId leader, const Matrix& jumps) const;

private:
  const Space& space_;
  LineRule rule_;
  double whole_;
};

} // namespace kerf
