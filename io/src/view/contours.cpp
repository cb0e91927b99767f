#include "contours.hpp"

#include <cmath>
#include <limits>

namespace kerf {

std::vector<bool> contour_pixels(const Raster& raster) {
  constexpr double bands = 8;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const double value : raster.values) {
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  std::vector<bool> marked(raster.values.size());
  if (!(high - low > 1e-9 * high)) {
    return marked;
  }
  // Lines lie half way between the levels, so that a plateau at either extreme gets none.
  const auto band = [&](std::size_t pixel) {
    return std::round((raster.values[pixel] - low) / (high - low) * bands);
  };
  const auto width = static_cast<std::size_t>(raster.width);
  for (std::size_t pixel = 0; pixel + width < marked.size(); ++pixel) {
    marked[pixel] = std::abs(band(pixel) - band(pixel + width)) > 0 ||
                    ((pixel + 1) % width != 0 && std::abs(band(pixel) - band(pixel + 1)) > 0);
  }
  return marked;
}

} // namespace kerf
