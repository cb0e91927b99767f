#pragma once

#include <kerf/mesh/detail/mesh_data.hpp>

namespace kerf::detail {

/// Needs the numbers of the cells, and of the cut its whole cells, names and interface sets.
RegionTable find_regions(const MeshData& data, const Cut& cut);

/// What is wrong with the table itself, if anything. It trusts no index in it.
std::optional<std::string> region_table_fault(const MeshData& data);

} // namespace kerf::detail
