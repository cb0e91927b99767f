#pragma once

#include <kerf/mesh/picture.hpp>

namespace kerf {

/// Throws InputError unless the box, the size and the values fit together.
void check_raster(const Raster& raster);

} // namespace kerf
