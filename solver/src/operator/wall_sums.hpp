#pragma once

#include "stabilize/voices.hpp"

namespace kerf {

/// The terms of a cell's reflecting walls above degree 0, where a curve has hundreds of faces.
struct WallSums {
  /// As in GroupResidual.
  struct Sums {
    Matrix own, supply, on_constants;
  };
  std::vector<Sums> sums; ///< Per voice; none until there is a wall.

  void add(const Face& face, const FaceFlux& flux, std::span<const Voice> voices,
           const LineRule& rule);
};

} // namespace kerf
