#pragma once

#include "media/apertures.hpp"

namespace kerf {

struct Discretization;

/// Where on the absorbing sides the incident wave is given. A wave through a port is given there
/// alone. Any other is left out of an aperture that it does not run into, unless it is a solution
/// beyond it: then the layer takes the same either way. All ranks decide alike.
class IncidentReach {
public:
  IncidentReach() = default;
  explicit IncidentReach(const Discretization& discretization);

  /// For a point of an absorbing side.
  [[nodiscard]] bool holds(Point point) const;
  /// A sentence for each way in which the wave is no solution where it is given, or beyond. The
  /// layers can then not tell it from what is scattered.
  [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }

private:
  std::vector<Aperture> reached_, shut_;
  std::vector<std::string> doubts_;
};

} // namespace kerf
