#include "storage/layout.hpp"

#include "stepping/sweep.hpp"
#include "storage/cell_set.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// The least number from `value` on that leaves `remainder` when divided by `period`, a power of 2.
std::size_t next_congruent(std::size_t value, std::size_t remainder, std::size_t period) {
  return value + (remainder - value) % period;
}

} // namespace

Layout::Layout(const Mesh& mesh, CellRange own)
    : own_(own), near_(with_neighbouring_rows(mesh, own)) {
  constexpr std::size_t worth_aligning = 32;
  constexpr std::size_t worth_spreading = 500;
  constexpr std::size_t spread_period = 128; // rows a power of two apart would share cache sets
  constexpr std::size_t spread_step = 9 * widest_vector;
  const CellSet runs(mesh, near_);
  CellId next = near_.begin;
  for (int row = runs.first_row(); row < runs.end_row(); ++row) {
    for (const Run& run : runs.row(row)) {
      append(next, run.first.value() - next.value(), std::nullopt);
      const std::size_t count = run.end - run.begin;
      if (count >= worth_aligning) {
        slots_ = next_congruent(slots_, run.begin + row * spread_step,
                                count >= worth_spreading ? spread_period : widest_vector);
      }
      append(run.first, count, GridIndex{run.begin, row});
      next = run.first + count;
    }
  }
  append(next, near_.end.value() - next.value(), std::nullopt);
}

void Layout::append(CellId first, std::size_t count, std::optional<GridIndex> whole) {
  if (count == 0) {
    return;
  }
  stretches_.push_back({first, count, slots_, whole});
  const std::size_t longest = whole ? longest_stretch : 16;
  const CellId end = std::min(first + count, own_.end);
  for (CellId cell = std::max(first, own_.begin); cell < end; cell = cell + longest) {
    const std::size_t offset = cell.value() - first.value();
    Stretch piece{cell, std::min(longest, end.value() - cell.value()), slots_ + offset, whole};
    if (whole) {
      piece.whole->i += static_cast<int>(offset);
    }
    own_stretches_.push_back(piece);
  }
  slots_ += count;
}

void Layout::add_ghost(CellId cell) {
  if (!near_.contains(cell) && far_ghosts_.try_emplace(cell, slots_).second) {
    ++slots_;
  }
}

std::size_t Layout::slot(CellId cell) const {
  if (!near_.contains(cell)) {
    return far_ghosts_.at(cell);
  }
  const Stretch& stretch =
      *std::prev(std::ranges::upper_bound(stretches_, cell, {}, &Stretch::first));
  return stretch.slot + (cell.value() - stretch.first.value());
}

std::size_t Layout::plane_stride() const {
  // An odd number of cache lines, near the golden section of a cache way, keeps planes apart.
  const std::size_t needed = slots_ + 2 * widest_vector;
  return needed > 200'000 ? next_congruent(needed, 781 * widest_vector, 2048 * widest_vector)
                          : next_congruent(needed, 25 * widest_vector, 64 * widest_vector);
}

} // namespace kerf
