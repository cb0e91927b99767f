#pragma once

#include <kerf/mesh/picture.hpp>

#include <vector>

namespace kerf {

/// The pixels on a few evenly spaced level lines, in the raster's order.
std::vector<bool> contour_pixels(const Raster& raster);

} // namespace kerf
