#pragma once

#include <kerf/mesh/index.hpp>

#include <functional>
#include <string>

namespace kerf {

/// A block of a checkpoint that grows with the mesh: so many values for each cell.
struct CellBlock {
  std::string name;
  std::size_t width = 0;
  /// Of an own cell. They lie `stride` apart.
  std::function<double*(CellId)> values;
  std::size_t stride = 1;
};

} // namespace kerf
