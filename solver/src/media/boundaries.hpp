#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

#include <optional>
#include <vector>

namespace kerf {

/// The sides of the box come first among the boundaries: left, right, bottom, top.
inline constexpr std::size_t box_sides = 4;

/// The outside state on one boundary: the sum of any data and any reflection of the inside.
struct Boundary {
  Field data;
  std::optional<Matrix> reflection;
  bool sealed = false; ///< A wall of an equation with no mirror: the flow must run along it.
  std::optional<Absorbing> absorbing{};
  /// The condition of a wall that takes up sound. `reflection` is then that of a rigid one.
  std::optional<BoundaryCondition> yielding{};

  /// What the data is.
  enum class Drive : std::uint8_t { state, velocity, pressure };
  Drive drive = Drive::state;
  bool is_exact = false; ///< The data is the exact solution.

  [[nodiscard]] bool closed() const { return sealed || reflection; }
  /// It neither takes nor gives.
  [[nodiscard]] bool is_inert() const { return closed() && !yielding && !data; }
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
