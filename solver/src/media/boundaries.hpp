#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

#include <optional>
#include <vector>

namespace kerf {

/// The outside state on one boundary: given data, a reflection of the inside, or else zero.
struct Boundary {
  Field data;
  std::optional<Matrix> reflection;
  bool sealed = false; ///< A wall of an equation with no mirror: the flow must run along it.

  [[nodiscard]] bool closed() const { return sealed || reflection; }
};

/// The problem's conditions matched with the mesh's boundaries.
class Boundaries {
public:
  /// Throws ProblemError for a boundary with no condition, a condition on no boundary, and one
  /// that the equation cannot have.
  Boundaries(const Mesh& mesh, const Problem& problem, const std::optional<Matrix>& mirror);

  [[nodiscard]] const Boundary& operator[](BoundaryId id) const { return by_id_[id.value()]; }
  [[nodiscard]] bool seals(const Face& face) const {
    return face.boundary && (*this)[*face.boundary].sealed;
  }

private:
  std::vector<Boundary> by_id_;
};

/// The faces of the chosen boundaries.
std::vector<Face> faces_on(const Mesh& mesh, const std::function<bool(BoundaryId)>& chosen);
/// The faces of all sealed walls.
std::vector<Face> sealed_faces(const Mesh& mesh, const Boundaries& boundaries);

[[noreturn]] void refuse_crossed_wall(const Mesh& mesh, const Face& face, double normal_speed);
[[noreturn]] void refuse_unreflected_wall(const Mesh& mesh, const Face& face);

} // namespace kerf
