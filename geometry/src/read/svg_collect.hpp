#pragma once

#include "../curves/drawn_path.hpp"
#include "layers.hpp"
#include "svg_style.hpp"

namespace kerf {

/// A path or a basic shape that shows, in its place on the page.
struct SvgFigure {
  std::vector<DrawnPath> subpaths;
  SvgPaint paint;
  bool is_wanted = true; ///< It is on a chosen layer.
};

/// Walks the document, through groups and `use`, and enters the layers.
std::vector<SvgFigure> collect_svg(const XmlElement& root, const AffineMap& page, Vector viewport,
                                   LayerChoice& layers, SkippedKinds& skipped);

} // namespace kerf
