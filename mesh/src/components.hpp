#pragma once

#include <kerf/mesh/summary.hpp>

namespace kerf::detail {

/// The largest first.
std::vector<Component> find_components(const MeshData& data);

} // namespace kerf::detail
