#include "drawing.hpp"

#include "flatten.hpp"
#include "nesting.hpp"
#include "planar.hpp"

#include <memory>

namespace kerf {
namespace {

bool is_straight_path(const CurvePath& path) {
  return std::ranges::all_of(
      path, [](const PlaneCurve& curve) { return std::holds_alternative<StraightCurve>(curve); });
}

/// Fine enough to tell close loops apart, and coarser where there are very many.
double nesting_tolerance(std::span<const CurvePath> loops, double size) {
  for (const double share : {1e-7, 1e-6, 1e-5}) {
    double vertices = 0;
    for (const CurvePath& loop : loops) {
      vertices += flat_vertex_estimate(loop, share * size) - 4 * static_cast<double>(loop.size());
    }
    if (vertices < 50'000) {
      return share * size;
    }
  }
  return 1e-4 * size;
}

} // namespace

Outline enclosed_outline(std::vector<DrawnPath> paths, const WarningSink& warn) {
  Box drawn = empty_box;
  for (const DrawnPath& path : paths) {
    grow_box(drawn, path_bounds(path.curves));
  }
  // Far from the origin, ends miss each other by round-off however small the drawing is.
  const double size = std::max(longer_side(drawn), 1e-8 * box_magnitude(drawn));
  std::vector<CurvePath> loops;
  if (size > 1e-100) {
    loops = chain_into_loops(std::move(paths), size, warn);
  }
  if (loops.empty()) {
    throw InputError("the drawing holds no closed outline");
  }
  const double tolerance = nesting_tolerance(loops, size);
  std::vector<Ring> rings = flatten_paths(loops, tolerance);
  if (std::ranges::all_of(loops, is_straight_path)) {
    const auto nesting = nest_loops(rings, 1e-10 * size, LoopOverlap::refuse, warn);
    return assemble_region(std::move(rings), nesting);
  }
  Box bounds = empty_box;
  for (const CurvePath& loop : loops) {
    grow_box(bounds, path_bounds(loop));
  }
  return Drawing{
      bounds, [nesting = nest_loops(rings, 2 * tolerance, LoopOverlap::refuse, warn),
               curves = std::make_shared<std::vector<CurvePath>>(std::move(loops))](double wanted) {
        return assemble_region(flatten_paths(*curves, wanted), nesting);
      }};
}

} // namespace kerf
