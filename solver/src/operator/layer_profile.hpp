#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// Whether layers can absorb all that these media carry in open space, and amplify none of it.
bool can_be_matched(const Media& media);

/// Faces of an absorbing side that follow each other, and which of their two ends are walls.
struct Opening {
  std::vector<Face> faces;
  std::array<bool, 2> mirrors{};
};

/// The cells of one side, from the box outwards.
struct LayerProfile {
  LayerProfile() = default;
  LayerProfile(const Discretization& discretization, BoundaryId side,
               std::span<const Opening> openings, bool matched);

  struct Depth {
    double width = 0;
    double absorption = 0; ///< σ.
    double damping = 0;    ///< Plain damping on top.
    double shift = 0;      ///< α.
  };
  std::vector<Depth> depths;
};

} // namespace kerf
