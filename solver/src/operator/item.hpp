#pragma once

#include "numerics/linear_algebra.hpp"

#include <kerf/mesh/index.hpp>

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace kerf {

using SpringId = Index<struct SpringTag>;
/// One mode along a wall with memory, in one cell.
using LiningId = Index<struct LiningTag>;

/// What has unknowns of its own in the band. All but cells are memories.
using Item = std::variant<CellId, SpringId, LiningId>;

inline std::size_t number_of(const Item& item) {
  return std::visit([](auto id) { return id.value(); }, item);
}

/// Whether an operator has the memories among its unknowns.
enum class Memory : std::uint8_t { included, at_rest };

/// All memories of one kind, in the order of their cells.
struct Memories {
  std::string name;
  Item (*item)(std::size_t number) = nullptr;
  std::size_t width = 0;
  std::vector<CellId> seats{};  ///< Each is stepped by the rank that has this cell.
  std::vector<Column> masses{}; ///< The diagonals.
};

} // namespace kerf
