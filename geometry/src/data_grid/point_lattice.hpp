#pragma once

#include "samples.hpp"

#include <span>

// Rows of x, y and a value, in any order, as a matrix.

namespace kerf {

/// Whether the first two columns, from this row on, list each point of a lattice just once.
bool lists_whole_lattice(const ValueMatrix& table, std::size_t first_row = 0);

/// Points that are left out have no data. `lines` has the line of each row, if there are lines.
/// Throws InputError for repeated or scattered points, with a way out if it `may_be_matrix`.
GridSamples lattice_of_points(const ValueMatrix& table, std::span<const std::size_t> lines,
                              bool may_be_matrix);

} // namespace kerf
