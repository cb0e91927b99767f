#pragma once

#include <algorithm>
#include <vector>

namespace kerf {

/// Leaves each value once.
template <class Value> void sort_and_thin(std::vector<Value>& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

} // namespace kerf
