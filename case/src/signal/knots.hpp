#pragma once

#include <span>
#include <vector>

namespace kerf {

/// A sample, with the derivatives that the curve is to have there.
struct SignalKnot {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// Those of the cubic spline, or of differences of high order if the times are even. Derivatives
/// are per mean step, so that no unit of time overflows them.
std::vector<SignalKnot> signal_knots(std::span<const double> times, std::span<const double> values);

} // namespace kerf
