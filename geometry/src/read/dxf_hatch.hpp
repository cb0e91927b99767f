#pragma once

#include "../curves/curve.hpp"
#include "dxf_records.hpp"

namespace kerf {

/// The edges of a HATCH's boundaries, seen from above.
std::vector<CurvePath> hatch_edges(const DxfRecord& hatch, const WarningSink& warn);

} // namespace kerf
