#pragma once

#include "state/addressing.hpp"

#include <kerf/mesh/mesh.hpp>

#include <span>
#include <unordered_map>
#include <vector>

namespace kerf {

inline constexpr std::size_t longest_stretch = 512; ///< Among the own stretches.

/// Cells that follow each other both in number and in slot.
struct Stretch {
  CellId first;
  std::size_t count = 0;
  std::size_t slot = 0;
  bool whole = false; ///< They are part of a run.

  [[nodiscard]] CellRange cells() const { return {first, first + count}; }
};

/// Where a rank keeps its own cells, and the ghosts that it reads from other ranks. Solids take no
/// room. Runs are padded so that columns line up with blocks and rows spread over the cache.
class Layout {
public:
  /// No own stretch goes on across one of the `borders`, which are in order.
  Layout(const Mesh& mesh, CellRange own, std::size_t planes, int degree,
         std::vector<CellId> borders = {});

  [[nodiscard]] CellRange own() const { return own_; }
  /// The own cells, in pieces small enough to share among threads.
  [[nodiscard]] std::span<const Stretch> own_stretches() const { return own_stretches_; }

  /// The own cells and those in the rows next to them.
  [[nodiscard]] std::span<const Stretch> near_stretches() const { return stretches_; }
  /// So far, with the spare ones.
  [[nodiscard]] std::size_t slot_count() const { return slots_ + 2 * block_width; }

  /// Makes room for a cell that is not in the rows next to the own ones.
  void add_ghost(CellId cell);
  [[nodiscard]] std::size_t slot(CellId cell) const;
  /// These two are final once all ghosts are added.
  [[nodiscard]] Addressing addressing() const;
  [[nodiscard]] std::size_t state_size() const;

private:
  void append(CellId first, std::size_t count, bool whole);

  CellRange own_, near_;
  std::vector<CellId> borders_;
  std::vector<Stretch> stretches_, own_stretches_;
  std::unordered_map<CellId, std::size_t> far_ghosts_;
  std::size_t planes_;
  bool interleaved_;
  std::size_t slots_ = block_width; ///< A spare block comes first, and two last.
};

} // namespace kerf
