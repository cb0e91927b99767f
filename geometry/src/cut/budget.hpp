#pragma once

#include "placement.hpp"

namespace kerf::detail {

/// Adds up, in doubles, what the cut will need, and throws InputError once it is past a limit.
class Budget {
public:
  explicit Budget(const Grid& grid);

  void add(const Polygon& polygon, const Placer& placer, bool wraps);
  /// For a half plane.
  void add_line();

private:
  void check() const;

  Grid grid_;
  double memory_; ///< In bytes.
  double vertices_ = 0;
  double cut_cells_ = 0;
};

} // namespace kerf::detail
