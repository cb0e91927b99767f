#pragma once

#include <kerf/geometry/point.hpp>

#include <functional>
#include <span>

namespace kerf {

/// Writes one value per component for a place and a time; those that it leaves alone are zero.
/// Called from several threads at once. What it throws reaches the caller of the solver.
using Field = std::function<void(Point, double time, std::span<double> values)>;

/// A field that is cheaper for many points at once. Assign it to a Field as it is, and the solver
/// will ask it that way.
struct BatchField {
  /// `values` goes point by point, and in each component by component.
  std::function<void(std::span<const Point>, double time, std::span<double> values)> at_points;

  void operator()(Point point, double time, std::span<double> values) const {
    at_points({&point, 1}, time, values);
  }
};

} // namespace kerf
