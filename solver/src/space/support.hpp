#pragma once

#include "space/space.hpp"

#include <kerf/solver/field_structure.hpp>

#include <optional>
#include <vector>

namespace kerf {

/// Squares of the grid outside which a field is negligible.
struct Support {
  int side = 1;                     ///< In cells.
  std::vector<GridIndex> corners{}; ///< The lower left ones, by row and then by column.

  [[nodiscard]] std::size_t grid_cells() const { return corners.size() * side * side; }
  /// The mesh's cells in them, in order.
  [[nodiscard]] std::vector<CellRange> cells(const Mesh& mesh) const;
};

/// Finds a field's support from the bounds that it carries, alike on every rank.
class SupportFinder {
public:
  SupportFinder(const Space& space, Field field, Eigen::Index components);

  /// A side for the squares that keeps a search short on any grid.
  [[nodiscard]] int coarse_side() const;

  /// For each component, what is lost in rounding beside a value that it takes at this time.
  [[nodiscard]] Column negligible(double time) const;

  /// Where the field may exceed `negligible` between two times; nothing if that is over half of
  /// the mesh, or unknown. `side` is a power of two.
  [[nodiscard]] std::optional<Support> find(double begin, double end, const Column& negligible,
                                            int side) const;

private:
  [[nodiscard]] Box box_of(GridIndex corner, int side) const;
  void bound(GridIndex corner, int side, double begin, double end, Column& bounds) const;
  [[nodiscard]] double large_value(Eigen::Index component, double time) const;

  const Space& space_;
  Field field_;
  decltype(FieldStructure::bound) bound_;
  Eigen::Index components_;
  int root_side_;
};

} // namespace kerf
