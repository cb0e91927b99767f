#pragma once

#include <kerf/mesh/mesh.hpp>

#include <vector>

namespace kerf {

/// Cuts a range of cells into `count` shares of equal work, each again a range; a cut may fall
/// inside a row. A cell outside the stencil counts as `band_cost` cells inside it. Returns the
/// shares' limits.
std::vector<CellId> split_by_work(const Mesh& mesh, CellRange cells, int count, double band_cost);

} // namespace kerf
