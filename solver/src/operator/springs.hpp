#pragma once

#include "operator/item.hpp"
#include "stabilize/hosts.hpp"

namespace kerf {

/// Ties the primal unknowns of two polynomials in a collar together. Its own unknowns are one
/// polynomial for each tied component, so their number does not depend on how finely a curve is
/// drawn.
struct Spring {
  enum class Kind : std::uint8_t {
    faces, ///< Between two cells, over all the faces that they share.
    wall,  ///< Between a cell and a wall that fixes those unknowns.
    guest  ///< Between a small cell's own polynomial and its host's, over that cell.
  };
  Kind kind = Kind::faces;
  CellId cell;
  std::optional<CellId> other{};    ///< Across the faces. It never comes before `cell`.
  std::vector<std::size_t> sides{}; ///< Where `cell` lists the faces.
};

/// All ranks decide alike.
class Springs {
public:
  Springs() = default;
  Springs(const Space& space, const Media& media, const Collar& collar, const Hosts& hosts);

  [[nodiscard]] const Spring& operator[](SpringId id) const { return springs_[id.value()]; }
  /// Those with an end in a cell.
  [[nodiscard]] std::span<const SpringId> at(CellId cell) const;
  [[nodiscard]] const Memories& memories() const { return memories_; }

private:
  std::vector<Spring> springs_;
  std::unordered_map<CellId, std::vector<SpringId>> by_cell_;
  Memories memories_{"springs", [](std::size_t number) { return Item(SpringId(number)); }};
};

/// What stretches a spring: tied components × the state on its first and its second side, given the
/// first side's upwind flux. At a wall, the second side is the boundary's data.
std::array<Matrix, 2> spring_drive(const FaceFlux& upwind, std::span<const Eigen::Index> tied);

/// The Gauss points of a spring's faces × its modes. These are orthogonal on the faces with mean
/// square one, or zero: only p + 1 are left on a straight line.
Matrix spring_modes(const Space& space, std::span<const Face> faces, const LineRule& rule);

/// The faces of a spring, as its first cell sees them.
std::vector<Face> faces_of(const Mesh& mesh, const Spring& spring);

} // namespace kerf
