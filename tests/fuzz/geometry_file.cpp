#include "target.hpp"

#include <curves/planar.hpp>
#include <kerf/geometry/read.hpp>
#include <read/decode.hpp>
#include <read/formats.hpp>

namespace kerf::fuzz {
namespace {

void check_fuzzed_ring(const Ring& ring) {
  require(ring.size() >= 3, "a ring has three points");
  for (const Point point : ring) {
    require(std::isfinite(point.x) && std::isfinite(point.y), "coordinates are finite");
  }
}

} // namespace

/// Built once for each extension, which chooses the reader.
void run(std::string_view bytes) {
  Declarations declared;
  const Outline outline = read_any_format(
      decode_text(bytes), KERF_FUZZ_EXTENSION, declared,
      [](const std::string& warning) { require(!warning.empty(), "a warning says something"); });
  const double size = longer_side(bounds(outline));
  require(size > 0 && std::isfinite(size), "an outline has a size");
  const auto* drawing = std::get_if<Drawing>(&outline);
  const Region region =
      drawing != nullptr ? drawing->flatten(1e-3 * size) : std::get<Region>(outline);
  for (const Polygon& polygon : region.polygons) {
    check_fuzzed_ring(polygon.outer);
    std::ranges::for_each(polygon.holes, check_fuzzed_ring);
  }
}

} // namespace kerf::fuzz
