#pragma once

#include "model/boundaries.hpp"
#include "model/flow.hpp"
#include "model/working_system.hpp"

#include <optional>

namespace kerf {

/// A matrix over the components times a weight at each point of a face.
struct WeightedMatrix {
  Matrix matrix;
  Column weights;

  [[nodiscard]] Matrix integral() const { return weights.sum() * matrix; }
};

/// The parts of the upwind flux through a face, with the face's length in the weights.
struct FaceFlux {
  WeightedMatrix in;  ///< −C⁻
  WeightedMatrix out; ///< C⁺
};

/// The equation and its boundary conditions on a mesh.
class Physics {
public:
  /// Throws ProblemError.
  Physics(const Mesh& mesh, const Problem& problem);

  [[nodiscard]] FaceFlux flux(const Face& face, const LineRule& rule) const;

  /// S. It is summed from the inflow, so that the weights of a cell's neighbours add up to one even
  /// in a sliver whose long sides carry nothing but round-off.
  [[nodiscard]] Matrix throughput(std::span<const Face> faces, const LineRule& rule) const;

  WorkingSystem system;
  Boundaries boundaries;
  std::optional<Flow> flow;
};

} // namespace kerf
