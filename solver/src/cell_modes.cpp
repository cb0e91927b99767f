#include <kerf/solver/cell_modes.hpp>

#include "settings.hpp"
#include "space/space.hpp"

namespace kerf {

CellModes::CellModes(const Mesh& mesh, int degree) {
  check_degree(degree);
  space_ = std::make_shared<const Space>(mesh, degree, Threads(1));
}

std::size_t CellModes::size() const { return space_->modes(); }

void CellModes::evaluate(CellId cell, Point point, std::span<double> values) const {
  std::ranges::copy(space_->values(cell, point), values.begin());
}

} // namespace kerf
