#pragma once

#include <kerf/geometry/shape.hpp>

#include <cstdint>
#include <span>

namespace kerf {

/// What becomes of two loops that overlap in part.
enum class LoopOverlap : std::uint8_t { refuse, unite };

struct LoopsCross : InputError {
  LoopsCross(std::size_t one, std::size_t another, Point where);

  std::size_t loop;
  std::size_t other;
  Point point;
};

/// The loops of one polygon, by their positions in a list.
struct NestedLoops {
  std::size_t outer = 0;
  std::vector<std::size_t> holes{};
};

/// Sorts loops by the even-odd rule: one inside an odd number of others is a hole. Loops within
/// `margin` of each other only touch. A loop that repeats another is left out, with a warning.
std::vector<NestedLoops> nest_loops(std::span<const Ring> loops, double margin, LoopOverlap overlap,
                                    const WarningSink& warn);

Region assemble_region(std::vector<Ring> loops, std::span<const NestedLoops> nesting);

/// Both steps at once, for polygons that do not cross themselves.
Region even_odd_region(std::vector<Ring> loops, LoopOverlap overlap, const WarningSink& warn);

} // namespace kerf
