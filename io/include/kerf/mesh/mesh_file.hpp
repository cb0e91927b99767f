#pragma once

#include <kerf/mesh/mesh.hpp>

#include <filesystem>

// In kerf::mesh_io. docs/file-formats.md gives the layout.

namespace kerf {

/// Writes an HDF5 file, which appears whole or not at all. A failed write throws RunError.
void write_mesh(const std::filesystem::path& file, const Mesh& mesh);

/// The mesh that was written, to the bit. Throws InputError for a file that is damaged, is not a
/// mesh or comes from a newer Kerf.
Mesh read_mesh(const std::filesystem::path& file);

} // namespace kerf
