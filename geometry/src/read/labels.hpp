#pragma once

#include "table.hpp"

#include <span>

namespace kerf {

/// A column beside the coordinates, which may tell loops apart.
class LabelColumn {
public:
  explicit LabelColumn(std::string_view name) : name_(name) {}

  /// An empty cell repeats the one above.
  void add(std::string_view cell, std::size_t row);

  /// Starts a loop at each change, unless the runs between changes cannot be loops.
  /// Returns whether it did.
  bool mark_loops(std::span<PointRow> rows, const WarningSink& warn) const;

private:
  std::string_view name_;
  std::string_view value_;
  std::vector<std::size_t> changes_; ///< The rows where a new value starts.
};

} // namespace kerf
