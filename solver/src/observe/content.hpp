#pragma once

#include "media/constant_system.hpp"

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

#include <string>
#include <vector>

namespace kerf {

/// How fast some of a problem's data varies, as the root mean square over its spectrum. Jumps do
/// not count. One of the two figures is 0.
struct Demand {
  std::string what;
  double frequency = 0;
  Vector wavenumber{}; ///< In cycles per length, along x and y.
};

/// From the functions themselves, so what the grid or the step would alias is seen.
std::vector<Demand> demands_of(const Mesh& mesh, const Problem& problem,
                               const Variables& variables);

} // namespace kerf
