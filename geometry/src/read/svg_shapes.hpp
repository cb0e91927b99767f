#pragma once

#include "svg_values.hpp"

namespace kerf {

bool is_svg_shape(const XmlElement& element);

/// The subpaths of a path or a basic shape, in its own coordinates. None is empty.
std::vector<CurvePath> svg_subpaths(const XmlElement& element, Vector viewport);

} // namespace kerf
