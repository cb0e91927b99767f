#pragma once

#include "../curves/drawn_path.hpp"
#include "dxf_records.hpp"
#include "features.hpp"
#include "layers.hpp"

namespace kerf {

enum class DxfSpace : std::uint8_t { model, paper };

/// What shows of a drawing, or of a block. Layers that were not chosen are there too.
struct DxfContent {
  std::vector<DrawnPath> paths;
  std::vector<std::vector<DrawnPath>> hatches; ///< The edges of each.
};

/// Gathers the curves of one space, with blocks in their places, and enters the layers.
DxfContent collect_dxf(const DxfSections& sections, DxfSpace space, LayerChoice& layers,
                       SkippedKinds& skipped, const WarningSink& warn);

} // namespace kerf
