#pragma once

#include "model/working_system.hpp"
#include "stepping/sweep.hpp"

#include <vector>

namespace kerf {

/// The operator on whole cells among whole cells, for constant A and B: one set of coefficients.
class Stencil {
public:
  Stencil(const WorkingSystem& system, Vector spacing, int degree);

  void run(const Sweep& sweep) const;

  /// What a cell's time derivative takes from each cell of the stencil.
  struct Matrices {
    Matrix own, west, east, south, north;
  };
  [[nodiscard]] Matrices matrices() const;

private:
  int degree_;
  Eigen::Index cell_size_;
  std::vector<Family> families_;
};

} // namespace kerf
