#pragma once

#include "media/media.hpp"

#include <kerf/mesh/bends.hpp>

#include <map>
#include <optional>
#include <set>

namespace kerf {

using SpringId = Index<struct SpringTag>;

enum class Springs : std::uint8_t { included, at_rest };

/// The cells round the corners of walls and materials, where polynomials cannot follow the flow and
/// a penalty on their jumps would absorb sound. There the flux is lossless, and springs tie the
/// cells together. All ranks decide alike.
class Collar {
public:
  /// No cell is in it.
  Collar() = default;
  Collar(const Mesh& mesh, const Media& media, int degree, Springs springs);

  [[nodiscard]] std::vector<CellId> cells() const;
  [[nodiscard]] bool contains(CellId cell) const { return distances_.contains(cell); }
  /// Whether its walls bend, if only a little.
  [[nodiscard]] bool has_kink(CellId cell) const { return kinked_.contains(cell); }
  /// Whether the cell touches a sharp corner, or nearly.
  [[nodiscard]] bool at_corner(CellId cell) const;

  /// The face of a spring, as the first of its two cells lists it. They are in that order.
  struct Seat {
    CellId cell;
    std::size_t side = 0;
    friend auto operator<=>(const Seat&, const Seat&) = default;
  };
  [[nodiscard]] std::span<const Seat> springs() const { return springs_; }
  /// The spring on the face that its inner cell lists at `side`, if there is one.
  [[nodiscard]] std::optional<SpringId> spring(const Face& face, std::size_t side) const;
  /// The components that springs tie. A spring has an unknown for each at each point of its face.
  [[nodiscard]] std::span<const Eigen::Index> tied() const { return tied_; }
  [[nodiscard]] std::size_t spring_width() const { return tied_.size() * rule_.points.size(); }
  /// The diagonal of a spring's mass matrix.
  [[nodiscard]] Column spring_mass(SpringId spring) const;

  /// The upwind flux without its penalty. It takes the untied components from the inner cell at a
  /// lean of 1, and from the outer one at −1.
  [[nodiscard]] FaceFlux lossless(const FaceFlux& upwind, double lean) const;
  /// What a spring takes from the state on its first and its second side, given the first's flux.
  [[nodiscard]] std::array<Matrix, 2> spring_drive(const FaceFlux& upwind) const;

private:
  /// The entries between a tied component and another. The rest of a flux is its penalty.
  [[nodiscard]] Matrix mixing_part(const Matrix& matrix) const;
  void surround(const Mesh& mesh, const Bend& bend, double angle);

  std::map<CellId, double> distances_; ///< From a sharp corner, in cells.
  std::set<CellId> kinked_;
  std::vector<Seat> springs_;
  std::vector<Eigen::Index> tied_;
  LineRule rule_;
  std::vector<double> spring_areas_;
};

} // namespace kerf
