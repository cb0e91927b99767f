#pragma once

#include "operator/discretization.hpp"

#include <algorithm>

namespace kerf {

/// The signals of an analysis as the box sees them. A plane wave's is given at the origin, which it
/// may pass long before or after the run.
struct BoxSignals {
  explicit BoxSignals(const Discretization& discretization)
      : reference(discretization.problem.analysis.reference),
        incident(discretization.problem.analysis.incident_signal) {
    if (const auto& wave = discretization.problem.port_wave) {
      incident = wave->signal;
      return;
    }
    const Vector slowness = discretization.problem.analysis.incident_slowness;
    const Grid& grid = discretization.mesh.grid();
    const auto [least_x, most_x] =
        std::minmax({slowness.x * grid.lower.x, slowness.x * grid.upper.x});
    const auto [least_y, most_y] =
        std::minmax({slowness.y * grid.lower.y, slowness.y * grid.upper.y});
    const double delay = std::clamp(0.0, least_x + least_y, most_x + most_y);
    if (auto& of_wave = incident ? incident : reference; of_wave && delay != 0) {
      of_wave = [delay, at_origin = of_wave](double time) { return at_origin(time - delay); };
      reference_delay = incident ? 0 : delay;
    }
  }

  std::function<double(double time)> reference, incident;
  double reference_delay = 0;
};

} // namespace kerf
