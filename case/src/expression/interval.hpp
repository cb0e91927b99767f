#pragma once

#include "expression/code.hpp"

#include <span>
#include <vector>

namespace kerf {

/// Holds every number that an evaluation can give, with its rounding.
struct Interval {
  double lower = 0;
  double upper = 0;
  bool may_be_nan = false;

  /// The largest one; infinity if there may be a NaN.
  [[nodiscard]] double magnitude() const;
};

/// Gives an interval to each register that has none yet. Those of the variables must be there.
void extend_intervals(const Code& code, std::vector<Interval>& intervals);

} // namespace kerf
