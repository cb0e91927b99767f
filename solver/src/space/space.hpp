#pragma once

#include "numerics/cell_axes.hpp"
#include "numerics/threads.hpp"
#include "space/basis.hpp"

#include <kerf/mesh/mesh.hpp>

#include <optional>
#include <vector>

namespace kerf {

/// The polynomials on every cell of a mesh, and the rules that integrate them.
class Space {
public:
  Space(const Mesh& mesh, int degree, const Threads& threads);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] Eigen::Index modes() const { return mode_count(degree_); }

  /// Where `Mesh::pieces` lists the cell; nothing for a cell of a run.
  [[nodiscard]] std::optional<std::size_t> piece_position(CellId cell) const;

  [[nodiscard]] CellAxes axes(CellId cell) const;
  [[nodiscard]] const Basis& basis(CellId cell) const;
  /// The centroid at degree 0; above, exact for degree 2p + 2.
  [[nodiscard]] CellRule rule(CellId cell) const;
  [[nodiscard]] Modes values(CellId cell, Point point) const;

  /// What all cells of runs share. Their axes sit at the lower left corner.
  [[nodiscard]] const Basis& whole_basis() const { return whole_basis_; }
  [[nodiscard]] const CellRule& whole_rule() const { return whole_rule_; }

private:
  struct Element {
    CellAxes axes;
    std::vector<Tile> tiles;
    Basis basis;
    std::optional<CellRule> fitted{}; ///< In place of the tiles' own rules, if those are many.
  };

  [[nodiscard]] Element make_element(CellId cell) const;

  Mesh mesh_;
  int degree_;
  LineRule line_;
  Basis whole_basis_;
  CellRule whole_rule_;
  std::vector<Element> elements_; ///< By piece; empty at degree 0.
};

} // namespace kerf
