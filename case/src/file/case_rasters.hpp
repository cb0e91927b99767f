#pragma once

#include "file/case_tables.hpp"

#include <kerf/geometry/data_grid.hpp>
#include <kerf/geometry/read.hpp>

namespace kerf {

/// The keys `units`, `projection` and `origin`, which shapes and rasters share.
ReadOptions read_map_options(const Entry& table);

/// The keys that say how to read and place a raster. By default it fills the grid.
DataGridOptions read_raster_options(const Entry& table, const std::optional<Grid>& grid);

/// Checks the keys of a raster's table, which may have some more, without opening its file.
void check_raster(const Entry& table, const std::vector<std::string>& more_keys = {});
/// From a file or from memory, converted and projected. `map` stands in for keys that it lacks.
DataGrid read_raster(const Entry& table, const CaseSource& source, const std::optional<Grid>& grid,
                     const ReadOptions& map = {});

} // namespace kerf
