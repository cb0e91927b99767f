#include "stepping/peak.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {

PeakFinder::PeakFinder(const Share& share, std::span<const CellId> cells)
    : cells_(cells), places_(cells.size()), components_(share.discretization.components()),
      component_stride_(share.blocks.front().stride * share.discretization.space.modes()) {
  std::ranges::transform(cells, places_.begin(),
                         [&](CellId cell) { return share.blocks.front().place(cell.value()); });
}

Peak PeakFinder::in(const double* state) const {
  Peak peak;
  for (std::size_t cell = 0; cell < places_.size(); ++cell) {
    for (std::size_t a = 0; a < components_; ++a) {
      if (const double size = std::abs(state[places_[cell] + a * component_stride_]);
          !(size <= peak.size)) {
        peak = {std::isnan(size) ? std::numeric_limits<double>::infinity() : size, cells_[cell]};
      }
    }
  }
  return peak;
}

} // namespace kerf
