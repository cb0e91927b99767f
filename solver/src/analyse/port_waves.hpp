#pragma once

#include "analyse/crossings.hpp"

namespace kerf {

/// Finds the power through each port, and what becomes of a wave that enters through one.
class PortWaves {
public:
  explicit PortWaves(const Discretization& discretization);

  /// Port after port. Their flows count outwards.
  [[nodiscard]] std::span<const CrossingWave> waves() const { return waves_; }
  /// `amplitudes` are those of the waves, less a port's own incident wave, and `incident` that of
  /// its signal. Both are per unit of the reference, with a column or an entry for each frequency.
  void answer(const Eigen::MatrixXcd& amplitudes, const Eigen::VectorXcd& incident,
              Answers& answers) const;

private:
  std::vector<CrossingWave> waves_;
  Matrix flows_;        ///< Waves × ports.
  Column to_reflected_; ///< From the waves to the plane one that returns; empty if none enters.
  double incident_power_ = 0; ///< For a signal of amplitude 1.
};

} // namespace kerf
