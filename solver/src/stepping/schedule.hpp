#pragma once

#include "operator/share.hpp"
#include "operator/sweep.hpp"

#include <span>
#include <vector>

namespace kerf {

/// The order in which stencil cells go through the stages, or levels, of one pass over memory.
///
/// A cell d cells away from everything else can go through d levels before anything else moves.
/// So each thread first takes its part of the grid as far as it can, in a wavefront that stays in
/// cache. What is left then catches up level by level, together with the band and the halo.
/// Neighbours are never more than a level apart, so each still holds the value that the other
/// needs, and every cell is computed once, from the same numbers as without blocking.
struct Schedule {
  std::vector<std::vector<Stroke>> ahead;    ///< Per thread.
  std::vector<std::vector<Stroke>> catch_up; ///< Per level; reads no ghost.
  std::vector<std::vector<Stroke>> at_edge;  ///< Per level; reads ghosts.

  [[nodiscard]] std::size_t bytes() const;
};

struct Blocking {
  std::size_t levels = 1;
  int strip_width = 0; ///< In cells.
  int threads = 1;
  bool runs_ahead = true; ///< Where all is in cache anyway, that only breaks up the rows.
  int rows_at_once = 1;   ///< The next level finds these in a nearer cache.
};

/// `watched` cells are read at every level, by the band, a probe or another rank.
Schedule make_schedule(const Share& share, std::span<const CellId> watched,
                       const Blocking& blocking);

} // namespace kerf
