#pragma once

#include "file/entry.hpp"

#include <kerf/geometry/data_grid.hpp>
#include <kerf/geometry/grid.hpp>

namespace kerf {

/// The keys of a raster's table that say how to read and place it. By default it fills the grid.
DataGridOptions read_raster_options(const Entry& table, const std::optional<Grid>& grid);

} // namespace kerf
