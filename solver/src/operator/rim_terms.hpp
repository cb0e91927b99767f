#pragma once

#include "operator/discretization.hpp"

#include <array>
#include <optional>
#include <vector>

namespace kerf {

/// Those of some cells that the rim can take, in order: their groups and all that these read are
/// well conditioned, and have neither memories, slowing, point sources, data on a curve nor a
/// varying flow. All ranks decide alike. The rest of each such cell's group is listed too.
std::vector<CellId> cells_for_rim(const Discretization& discretization,
                                  std::span<const CellId> cells);

/// The weak form on one cell, integrated by parts, as small matrices on that cell's modes.
struct RimTerms {
  /// A straight face. All that crosses it are the values at its Gauss points.
  struct Port {
    Face face;
    std::size_t side = 0;
    Matrix trace; ///< Points × modes, times the roots of the weights.
    Matrix heard; ///< The flux from the neighbour's values, less the own ones if `takes_jump`.
    Matrix own;   ///< The flux from the own values.
    bool takes_jump = false;
    Matrix supply{}; ///< Where it hears data: the mass that this brings.
  };

  /// Many faces with the same thing behind them, summed.
  struct Curve {
    CellId outer;
    Matrix blocks; ///< On its coefficients.
  };

  CellId cell;
  std::array<Matrix, 2> slopes{};    ///< ∫ v ∂u along x and y.
  std::array<Matrix, 2> transport{}; ///< A and B.
  std::vector<Port> ports{};
  Matrix own_curves{}; ///< On the own coefficients. Each block is symmetric.
  std::vector<Curve> curves{};
  double damping = 0;
  Matrix supply{}; ///< Empty off the boundary.
};

RimTerms rim_terms(const Discretization& discretization, CellId cell);

/// For a cell that is only listened to: its ports towards some cells, given in order.
RimTerms ports_towards(const Discretization& discretization, CellId cell,
                       std::span<const CellId> listeners);

} // namespace kerf
