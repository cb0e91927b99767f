#pragma once

#include "lattice.hpp"

namespace kerf {

/// One step of the lattice, to the right of a node or up from it.
struct LatticeStep {
  LatticeNode from;
  bool up = false;
  friend auto operator<=>(const LatticeStep&, const LatticeStep&) = default;
};

/// A piece of the zero set between two steps that it crosses, with the inside on its left.
struct Strand {
  LatticeStep first;
  LatticeStep last;
  std::vector<Point> points; ///< With both ends.
};

/// The zero set within `tolerance`, one strand for each square of an adaptive quadtree.
std::vector<Strand> trace_strands(const LevelLattice& lattice, double tolerance);

} // namespace kerf
