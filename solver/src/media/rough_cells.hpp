#pragma once

#include "numerics/adaptive_rule.hpp"
#include "numerics/threads.hpp"

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// A rectangle or some triangles, in the given axes.
std::vector<Facet> facets_of(const Mesh& mesh, CellId cell, const CellAxes& axes);

/// Whether a profile's finest features are known to be about as wide as the cells, or wider.
bool is_coarser_than_grid(const Profile& profile, const Mesh& mesh);

/// With their neighbours and the neighbours of those, in order.
std::vector<CellId> with_two_rings(const Mesh& mesh, std::vector<CellId> cells);

/// Whether a cell holds more than a step between values that go on in whole cells
/// nearby. A scheme of degree 0 takes a mere step at the cells' centres, like all else.
bool has_narrow_feature(const Mesh& mesh, CellId cell, const Profile& profile,
                        const Column& scales);

/// The cells on which a profile may be rough, alike on every rank.
struct RoughCells {
  /// The ranges are in order.
  RoughCells(const Mesh& mesh, std::span<const CellRange> among, const Profile& profile,
             const Threads& threads);

  std::vector<CellId> cells; ///< In order.
  Column scales;             ///< About the largest size of each row.
};

} // namespace kerf
