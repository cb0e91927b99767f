#pragma once

#include <kerf/geometry/grid.hpp>

#include <cstdint>

// Input beyond a limit is refused before any large allocation.

namespace kerf {

inline constexpr int max_cells_per_direction = 4'000'000;
inline constexpr std::int64_t max_grid_cells = 1'000'000'000'000;

/// Of all shapes together, with curves as polygons and with the copies in a periodic box.
inline constexpr std::int64_t max_vertices = 50'000'000;

/// How many periods of the box one polygon may reach into.
inline constexpr int max_periodic_copies = 1024;

/// The memory that cutting takes for a vertex of a shape, and for a cell that an edge passes.
/// Their sum may not exceed the machine's memory.
inline constexpr std::int64_t bytes_per_vertex = 1500;
inline constexpr std::int64_t bytes_per_cut_cell = 6000;

/// The bytes that this process can have: the lesser of the two in machine.hpp.
double usable_memory();

/// Throws InputError unless the box is finite and has an area, the cell counts are within the
/// limits, and doubles can tell the grid lines apart.
void check_grid(const Grid& grid);

} // namespace kerf
