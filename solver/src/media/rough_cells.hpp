#pragma once

#include "numerics/adaptive_rule.hpp"
#include "numerics/threads.hpp"

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// A rectangle or some triangles, in the given axes.
std::vector<Facet> facets_of(const Mesh& mesh, CellId cell, const CellAxes& axes);

/// Whether a profile's finest features are known to be about as wide as the cells, or wider.
bool is_coarser_than_grid(const Profile& profile, const Mesh& mesh);

/// The cells on which a profile may be rough, alike on every rank.
struct RoughCells {
  /// The ranges are in order.
  RoughCells(const Mesh& mesh, std::span<const CellRange> among, const Profile& profile,
             const Threads& threads);

  std::vector<CellId> cells; ///< In order.
  Column scales;             ///< About the largest size of each row.
};

} // namespace kerf
