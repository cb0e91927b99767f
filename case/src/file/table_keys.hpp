#pragma once

#include "file/entry.hpp"

#include <kerf/geometry/detail/number_columns.hpp>

namespace kerf {

/// The keys `skip_lines` and `columns`, which say where in a file its table is.
TablePart read_table_part(const Entry& table);

} // namespace kerf
