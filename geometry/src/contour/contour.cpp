#include "contour.hpp"

#include "../curves/nesting.hpp"
#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"
#include "../read/words.hpp"
#include "../scale.hpp"
#include "stitch.hpp"
#include "tidy.hpp"

namespace kerf {
namespace {

class InversePlacement {
public:
  explicit InversePlacement(const Placement& placement)
      : placement_(placement), x_axis_(unit_at_degrees(placement.rotate)) {}

  Point operator()(Point placed) const {
    const Vector offset = placed - placement_.translate - Point{};
    return {dot(offset, x_axis_) / (placement_.scale * placement_.stretch.x),
            cross(x_axis_, offset) / (placement_.scale * placement_.stretch.y)};
  }

  [[nodiscard]] bool is_identity() const {
    return placement_.scale == 1 && placement_.stretch == Vector{1, 1} && x_axis_ == Vector{1, 0} &&
           placement_.translate == Vector{};
  }

private:
  Placement placement_;
  Vector x_axis_;
};

std::vector<Ring> contour_rings(const LevelSet& level_set, const Placement& placement,
                                const Grid& grid, double tolerance) {
  const InversePlacement unplace(placement);
  const auto placed_value = [&](Point point) {
    const double value = level_set.value(unplace(point));
    if (std::isnan(value)) {
      throw InputError("the level set is not a number at " + point_text(unplace(point)));
    }
    return value;
  };
  const double grain = std::min(tolerance, grid.h() / 100);
  const LevelLattice lattice(placed_value, grid, grain);
  // A periodic side is met exactly, unless a placement would round the ring to just inside it.
  const auto overhang = [&](std::size_t axis) {
    return grid.periodic[axis] && unplace.is_identity() ? 0 : grid.h();
  };
  std::vector<Ring> rings = stitch_strands(trace_strands(lattice, tolerance), lattice,
                                           {overhang(0), overhang(1)}, grid.periodic);
  std::erase_if(rings, [&](const Ring& ring) { return longer_side(box_round(ring)) < grain; });

  const double scale = detail::greatest_scale(placement);
  const double noise = std::min(32 * round_off_in(lattice.box()), grain / 16);
  for (Ring& ring : rings) {
    std::ranges::transform(ring, ring.begin(), unplace);
    ring = tidy_contour(ring, lattice.box(), noise / scale, grain / scale);
  }
  std::erase_if(rings, on_one_line);
  return rings;
}

} // namespace

Region contour_level_set(const LevelSet& level_set, const Placement& placement, const Grid& grid,
                         double tolerance) {
  if (!level_set.value) {
    throw InputError("the level set has no function");
  }
  const Box box{grid.lower, grid.upper};
  if (const double coarse = 1e-7 * longer_side(box); tolerance < 1e-4 * coarse) {
    // The number of vertices grows as one over the root of the tolerance.
    double vertices = 0;
    for (const Ring& ring : contour_rings(level_set, placement, grid, coarse)) {
      vertices += static_cast<double>(ring.size());
    }
    check_vertex_estimate(vertices * std::sqrt(coarse / tolerance));
  }
  const double reachable = std::max(tolerance, 32 * round_off_in(box));
  return even_odd_region(contour_rings(level_set, placement, grid, reachable), LoopOverlap::unite,
                         [](const std::string& /*contours do not repeat*/) {});
}

} // namespace kerf
