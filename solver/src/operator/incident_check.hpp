#pragma once

#include "operator/discretization.hpp"

#include <string>
#include <vector>

namespace kerf {

/// What samples tell of the incident wave.
struct IncidentFindings {
  struct At {
    bool enters = false;
    std::vector<std::string> misfits{}; ///< The ways in which it is no solution there, or beyond.
  };
  std::vector<At> apertures{};
  std::vector<std::string> others{}; ///< Whole sentences, on the seams and the start.
};

/// Nothing is found if the wave cannot be sampled.
IncidentFindings check_incident(const Discretization& discretization,
                                std::span<const Aperture> apertures);

} // namespace kerf
