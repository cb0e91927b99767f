#pragma once

#include "numerics/quadrature.hpp"

#include <optional>

namespace kerf {

/// A hundred or so points in the tiles, with positive weights that give the same integrals as the
/// tiles' own rule, up to the degree for which that is exact. Nothing if no such weights are found.
std::optional<CellRule> fitted_rule(std::span<const Tile> tiles, const LineRule& line);

} // namespace kerf
