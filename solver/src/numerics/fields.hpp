#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/solver/problem.hpp>

#include <string>

namespace kerf {

/// Sets one column of `values` per point.
void sample_field(const Field& field, std::span<const Point> points, double time, Matrix& values);

/// A field with the part of the problem to blame if it is not finite.
struct NamedField {
  Field field;
  ProblemError::Part part;
  std::string name;
  ProblemError::Item item{};

  /// As `sample_field`. Throws ProblemError.
  void evaluate(std::span<const Point> points, double time, Matrix& values) const;
};

} // namespace kerf
