#include "mended_loops.hpp"

#include "../read/words.hpp"
#include "rounding.hpp"

#include <fmt/format.h>

namespace kerf {

MendedLoops mend_loops(std::vector<Ring> loops, double margin, CrossingDepths depths,
                       LoopOverlap overlap, const LoopPlace& place, const WarningSink& warn) {
  MendedLoops mended;
  try {
    HeldWarnings held;
    mended.nesting = nest_loops(loops, margin, overlap, held.sink());
    held.release(warn);
  } catch (const LoopsCross& slight) {
    try {
      mended.nesting = nest_loops(loops, margin + depths.slack, overlap, warn);
    } catch (const LoopsCross& deep) {
      throw InputError(fmt::format("{} and {}: {}; trim them, or give each a shape of its own",
                                   place(deep.other, deep.point), place(deep.loop, deep.point),
                                   deep.what()));
    }
    warn(fmt::format(
        "{}: two loops overlap near {}, by no more than rounding ({:.2g}); they are taken to touch",
        place(slight.loop, slight.point), point_text(slight.point), depths.slack));
  }
  mended.region = assemble_region(std::move(loops), mended.nesting);
  for (std::size_t k = 0; k < mended.nesting.size(); ++k) {
    const NestedLoops& nested = mended.nesting[k];
    const LoopPlace place_of_ring = [&](std::size_t ring, Point near) {
      return place(ring == 0 ? nested.outer : nested.holes[ring - 1], near);
    };
    mend_crossings(mended.region.polygons[k], depths, place_of_ring, warn);
  }
  return mended;
}

Region mended_region(std::vector<Ring> loops, LoopOverlap overlap, const LoopPlace& place,
                     const WarningSink& warn) {
  RoundingGauge gauge;
  double margin = 0;
  for (const Ring& loop : loops) {
    gauge.add(loop);
    margin = std::max(margin, 8 * round_off_in(box_round(loop)));
  }
  return mend_loops(std::move(loops), margin, {gauge.slack()}, overlap, place, warn).region;
}

} // namespace kerf
