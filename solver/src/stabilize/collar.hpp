#pragma once

#include "stabilize/plates.hpp"
#include "stabilize/surroundings.hpp"

#include <map>
#include <optional>
#include <set>

namespace kerf {

/// The cells in which the upwind flux would lock: round the corners of walls and materials, round
/// point sources, and in thin solids. Polynomials cannot follow the flow there, so a penalty on its
/// jumps would absorb the wave. All ranks decide alike.
class Collar {
public:
  /// No cell is in it.
  Collar() = default;
  Collar(const Mesh& mesh, const Media& media, std::span<const PlateSection> plates,
         std::span<const Location> point_sources);

  [[nodiscard]] std::vector<CellId> cells() const;
  [[nodiscard]] bool contains(CellId cell) const { return distances_.contains(cell); }
  /// Whether its walls bend, if only a little.
  [[nodiscard]] bool has_kink(CellId cell) const { return kinked_.contains(cell); }
  /// Whether the cell touches a sharp corner, or nearly.
  [[nodiscard]] bool at_corner(CellId cell) const;
  /// Whether it is next to a point source.
  [[nodiscard]] bool at_source(CellId cell) const { return at_sources_.contains(cell); }
  [[nodiscard]] bool in_plate(CellId cell) const { return in_plates_.contains(cell); }
  /// The primal components, such as the pressure. Their jumps keep a penalty, and springs tie them.
  [[nodiscard]] std::span<const Eigen::Index> tied() const { return tied_; }

private:
  void add_bends(const Mesh& mesh, const Media& media, Surroundings& surroundings);

  std::map<CellId, double> distances_; ///< From a sharp corner, in cells.
  std::set<CellId> kinked_, at_sources_, in_plates_;
  std::vector<Eigen::Index> tied_;
};

} // namespace kerf
