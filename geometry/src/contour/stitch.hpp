#pragma once

#include "strands.hpp"

namespace kerf {

/// Joins strands into rings. Those that end on the box are closed round it, `overhang` outside.
/// Where the box is periodic, ends that face each other across the seam are made to agree.
std::vector<Ring> stitch_strands(std::vector<Strand> strands, const LevelLattice& lattice,
                                 Vector overhang, std::array<bool, 2> periodic);

} // namespace kerf
