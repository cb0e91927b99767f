#pragma once

#include "state/addressing.hpp"

#include <cstddef>
#include <span>

namespace kerf {

struct SlotRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// weight · values, for one plane of a state.
struct Addend {
  std::size_t plane = 0;
  double weight = 0;
  const double* values = nullptr; ///< Slot by slot. A block before and after them may be read.
};

/// Adds them in order, so a cell gets the same bits wherever the range starts or ends.
void add_planes(std::span<const Addend> addends, SlotRange slots, const Addressing& address,
                double* state);

} // namespace kerf
