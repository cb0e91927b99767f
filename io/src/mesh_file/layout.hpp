#pragma once

#include "storage/hdf5.hpp"
#include <kerf/mesh/mesh.hpp>

#include <variant>

namespace kerf::detail {

inline constexpr storage::FileFormat mesh_format{"kerf-mesh", "mesh file", 2};
/// The last version without regions, in which a mesh that does not know its own is written.
inline constexpr storage::FileFormat mesh_format_without_regions{"kerf-mesh", "mesh file", 1};

/// Stands where a face has no outer cell, or no boundary.
inline constexpr std::int64_t absent = -1;

struct Dataset {
  std::string name;
  storage::Extents extents;
  std::variant<std::vector<double>, std::vector<std::int64_t>> values;
};

/// Makes the numeric datasets of a mesh's file, one at a time. Some are there only for other tools.
void for_each_dataset(const Mesh& mesh, const std::function<void(const Dataset&)>& use);

/// A fingerprint as it is stored.
std::string fingerprint_text(std::uint64_t fingerprint);

} // namespace kerf::detail
