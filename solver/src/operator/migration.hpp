#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// How the state of a checkpoint of version 2 becomes that of a present run. It had collars round
/// bends only, with a spring on each face whose unknowns lay at the Gauss points.
class Version2 {
public:
  explicit Version2(const Discretization& discretization);

  /// Gives the present springs the pull of the stored ones, and leaves the new ones at rest. Throws
  /// InputError if the values are not as many as those springs had.
  [[nodiscard]] std::vector<double> springs(std::span<const double> stored) const;
  /// From the stored working variables to the present ones, where they differ: in a medium that
  /// varies, a small cell has those of its host, and a new collar may give it another.
  [[nodiscard]] std::map<CellId, Matrix> changed_variables() const;

private:
  const Discretization& discretization_;
  Media media_;
  Collar collar_;
};

} // namespace kerf
