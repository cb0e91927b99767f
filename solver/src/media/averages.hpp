#pragma once

#include "media/matter.hpp"
#include "numerics/threads.hpp"

#include <unordered_map>

namespace kerf {

/// The properties of the cells inside which one of them jumps. They are those of the cell's mean H,
/// which a long wave that crosses the jump would feel. All ranks find the same.
class Averages {
public:
  /// The ranges are in order.
  void add(const Mesh& mesh, const Matter& matter, std::span<const CellRange> cells,
           const Threads& threads);

  /// Null for a cell that takes the values at its centre.
  [[nodiscard]] const PropertyValues* find(CellId cell) const {
    const auto found = means_.find(cell);
    return found != means_.end() ? &found->second : nullptr;
  }
  [[nodiscard]] std::size_t size() const { return means_.size(); }
  /// A sentence, if a jump is so large that it deserves a shape.
  [[nodiscard]] std::optional<std::string> warning() const;

  /// The largest ratio of a property's values in a cell.
  struct Jump {
    double ratio = 1;
    Property property{};
    Point place{};
  };

private:
  std::unordered_map<CellId, PropertyValues> means_;
  Jump largest_;
  std::size_t large_jumps_ = 0;
};

} // namespace kerf
