#pragma once

#include "stabilize/collar.hpp"

#include <string>
#include <variant>

namespace kerf {

/// One mode along a wall with memory, in one cell.
using LiningId = Index<struct LiningTag>;

/// What has unknowns of its own in the band. All but cells are memories.
using Item = std::variant<CellId, SpringId, LiningId>;

inline std::size_t number_of(const Item& item) {
  return std::visit([](auto id) { return id.value(); }, item);
}

/// All memories of one kind, in the order of their cells.
struct Memories {
  std::string name;
  Item (*item)(std::size_t number) = nullptr;
  std::size_t width = 0;
  std::vector<CellId> seats{};  ///< Each is stepped by the rank that has this cell.
  std::vector<Column> masses{}; ///< The diagonals.
};

} // namespace kerf
