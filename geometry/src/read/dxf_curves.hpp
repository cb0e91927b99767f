#pragma once

#include "../curves/curve.hpp"
#include "dxf_records.hpp"

namespace kerf {

/// Whether the entity is drawn from below, which mirrors its own x. Refuses a tilted plane.
bool is_mirrored(const DxfRecord& entity);

/// The curves of a LINE, ARC, CIRCLE, ELLIPSE, LWPOLYLINE, POLYLINE or SPLINE, seen from above.
/// Nothing for another type. `vertices` are the VERTEX records that follow a POLYLINE.
std::optional<CurvePath> entity_curves(const DxfRecord& entity, std::span<const DxfRecord> vertices,
                                       const WarningSink& warn);

} // namespace kerf
