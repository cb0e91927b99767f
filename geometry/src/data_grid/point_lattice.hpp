#pragma once

#include "samples.hpp"

#include <span>

// Rows of x, y and a value, in any order, as a matrix.

namespace kerf {

/// Where a table's x and y begin; y is in the next column.
struct TableCorner {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// Whether x and y list points of a lattice, none of them twice.
bool lists_lattice(const ValueMatrix& table, TableCorner start = {});
/// The same, with no point left out.
bool lists_whole_lattice(const ValueMatrix& table, TableCorner start = {});

/// Throws InputError for a matrix that is a long list of a few unrelated columns, such as
/// soundings.
void refuse_scattered_points(const ValueMatrix& table);

/// Points that are left out have no data. `lines` has the line of each row, if there are lines.
/// Throws InputError for repeated or scattered points, with a way out if it `may_be_matrix`.
GridSamples lattice_of_points(const ValueMatrix& table, std::span<const std::size_t> lines,
                              bool may_be_matrix);

} // namespace kerf
