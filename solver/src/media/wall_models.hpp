#pragma once

#include <kerf/solver/boundary.hpp>

#include <string>

namespace kerf {

// Walls that take up sound, as functions of frequency.

bool is_yielding(const BoundaryCondition& condition);
bool depends_on_frequency(const BoundaryCondition& condition);
/// Whether its impedance is a multiple of the fluid's, whatever that is.
bool follows_the_fluid(const BoundaryCondition& condition);
/// What is impossible about it.
std::optional<std::string> wall_fault(const BoundaryCondition& condition);

struct Fluid {
  double speed = 1;
  double impedance = 1;
};

/// ρc / Z. A table must reach the frequency.
std::complex<double> admittance_of(const BoundaryCondition& wall, Fluid fluid, double frequency);

} // namespace kerf
