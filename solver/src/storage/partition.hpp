#pragma once

#include <kerf/solver/simulation.hpp>

#include <vector>

namespace kerf {

/// Cuts a range of cells into parts of equal work, each again a range; a cut may fall inside a row.
/// A cell outside the stencil counts as `band_cost` cells inside it. Returns the parts' limits.
std::vector<CellId> split_by_work(const Mesh& mesh, CellRange cells, int parts, double band_cost);

} // namespace kerf
