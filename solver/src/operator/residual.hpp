#pragma once

#include "operator/item.hpp"

#include <kerf/mesh/index.hpp>
#include <kerf/solver/problem.hpp>

#include <map>
#include <variant>
#include <vector>

namespace kerf {

/// A place where data enters: a point of a boundary, the point source of this number, or with
/// neither, a point of the source f.
struct Input {
  Point point;
  std::variant<BoundaryId, std::size_t, std::monostate> origin;
  CellId cell; ///< Whose working variables it is given in.
  /// On an absorbing side: where the cell lists the face, whose Gauss points follow each other.
  std::size_t side = 0;
};

/// Some rows that are linear in the cells' coefficients, the memories and the inputs.
struct LinearRows {
  std::map<CellId, Matrix> on_cells;
  std::map<Item, Matrix> on_memories;
  std::map<std::size_t, Matrix> on_inputs;
};

/// load − a(u, v) for the test functions v of one cell.
struct CellResidual : LinearRows {
  /// What it makes of a state that is the same in every cell's working variables, found without
  /// cancellation.
  Matrix on_constants;
  /// The parts of that which come from the boundary, and from a flow that spreads.
  Matrix on_constants_at_boundary, on_constants_by_spreading;
  /// The part of a cell's inflow r that comes from its own w: off walls and interfaces, or round a
  /// seam.
  Matrix returning;
};

/// What drives a memory.
struct MemoryResidual : LinearRows {
  std::vector<Input> inputs{};
};

/// The residuals of a host and its guests, or of one cell alone.
struct GroupResidual {
  std::map<CellId, CellResidual> cells;
  std::vector<Input> inputs;
  LinearRows supply; ///< The rate at which boundaries and point sources add mass.
};

} // namespace kerf
