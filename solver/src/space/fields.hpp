#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/solver/problem.hpp>

#include <string>

namespace kerf {

/// A field with the part of the problem to blame if it is not finite.
struct NamedField {
  Field field;
  ProblemError::Part part;
  std::string name;
  ProblemError::Item item{};

  /// Sets one column of `values` per point. Throws ProblemError.
  void evaluate(std::span<const Point> points, double time, Matrix& values) const;
};

} // namespace kerf
