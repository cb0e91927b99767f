#pragma once

#include "operator/discretization.hpp"

#include <array>

namespace kerf {

/// A rectangle outside the box. Each face on an absorbing side is drawn out into a strip of them.
struct LayerCell {
  /// What lies behind a side: a cell of the layer, one of the box, a wall, or nothing.
  struct Port {
    std::optional<std::size_t> neighbour{};
    std::optional<std::size_t> box_side{}; ///< Where `source` lists the face.
    std::optional<BoundaryId> wall{};
  };

  CellId source; ///< The cell of the box whose medium it has.
  std::array<double, 2> size{};
  std::array<double, 2> absorption{}; ///< σ along x and y.
  std::array<double, 2> shift{};      ///< α along x and y.
  double damping = 0;                 ///< Beyond that of the medium.
  std::array<Port, 4> ports{};        ///< Left, right, bottom, top.
  /// Cells that differ only along their side are stepped together. Corners go with bottom and top.
  struct Seat {
    std::size_t side = 0, along = 0;
    int depth = 0; ///< Negative in the box.
  } seat{};
};

/// The layers of a problem. All ranks decide alike.
struct LayerCells {
  explicit LayerCells(const Discretization& discretization);

  /// Those that `add_shore` appends.
  [[nodiscard]] bool in_box(std::size_t cell) const { return cells[cell].seat.depth < 0; }
  /// With the outward normal of a port.
  [[nodiscard]] FaceFlux flux(const Discretization& discretization, std::size_t cell,
                              std::size_t port) const;
  /// Whether the step is too long for a cell across an axis.
  [[nodiscard]] bool is_thin(const Discretization& discretization, std::size_t cell,
                             std::size_t axis) const;

  bool matched = true; ///< Or else they are plain damping.
  std::vector<LayerCell> cells;
  /// In order, for the cells outside the box. A rank steps those whose anchor it has; a thin cell
  /// shares that of its neighbours.
  std::vector<CellId> anchors;

private:
  void sort_by_anchor(const Discretization& discretization);
};

} // namespace kerf
