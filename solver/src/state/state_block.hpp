#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace kerf {

/// A named array within the state: `width` values for each of its items, which are cells or faces.
/// The items are numbered alike on all ranks, and each rank owns a range of them.
struct StateBlock {
  std::string name;
  std::size_t width = 0;
  std::vector<std::size_t> limits; ///< Of the ranks' ranges.
  std::vector<std::size_t> ghosts; ///< The items that this rank reads from others.
  /// Where a state holds the first value of an own item or a ghost, and how far on each next one.
  std::function<std::size_t(std::size_t item)> place;
  std::size_t stride = 1;

  [[nodiscard]] std::size_t size() const { return limits.back() * width; }

  /// Calls `visit(place in a state, place in an item-by-item list)` for each value of some items.
  template <class Visit>
  void for_each_value(std::size_t begin, std::size_t end, Visit visit) const {
    for (std::size_t item = begin; item < end; ++item) {
      const std::size_t first = place(item);
      for (std::size_t k = 0; k < width; ++k) {
        visit(first + k * stride, (item - begin) * width + k);
      }
    }
  }
};

} // namespace kerf
