#pragma once

#include "operator/share.hpp"

namespace kerf {

/// The largest coefficient among some cells, with NaN as infinity.
struct Peak {
  double size = 0;
  CellId cell;
};

/// Finds the peak among the means of some cells. What grows anywhere in a cell soon reaches those.
class PeakFinder {
public:
  PeakFinder(const Share& share, std::span<const CellId> cells);

  [[nodiscard]] Peak in(const double* state) const;
  [[nodiscard]] std::size_t bytes() const { return std::span(places_).size_bytes(); }

private:
  std::span<const CellId> cells_;
  std::vector<std::size_t> places_;
  std::size_t components_, component_stride_;
};

} // namespace kerf
