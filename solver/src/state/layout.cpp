#include "state/layout.hpp"

#include "space/cell_set.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// The least number from `value` on that leaves `remainder` when divided by `period`, a power of 2.
std::size_t next_congruent(std::size_t value, std::size_t remainder, std::size_t period) {
  return value + (remainder - value) % period;
}

} // namespace

Layout::Layout(const Mesh& mesh, CellRange own, std::size_t planes, int degree,
               std::vector<CellId> borders)
    : own_(own), near_(with_neighbouring_rows(mesh, own)), borders_(std::move(borders)),
      planes_(planes), interleaved_(degree > 0) {
  constexpr std::size_t worth_spreading = 500;
  constexpr std::size_t spread_period = 128; // rows a power of two apart would share cache sets
  constexpr std::size_t spread_step = 9 * block_width;
  const CellSet runs(mesh, near_);
  CellId next = near_.begin;
  for (int row = runs.first_row(); row < runs.end_row(); ++row) {
    for (const Run& run : runs.row(row)) {
      append(next, run.first.value() - next.value(), false);
      const std::size_t count = run.end - run.begin;
      const bool spread = !interleaved_ && count >= worth_spreading;
      slots_ = next_congruent(slots_, run.begin + row * spread_step,
                              spread ? spread_period : block_width);
      append(run.first, count, true);
      next = run.first + count;
    }
  }
  append(next, near_.end.value() - next.value(), false);
}

void Layout::append(CellId first, std::size_t count, bool whole) {
  if (count == 0) {
    return;
  }
  stretches_.push_back({first, count, slots_, whole});
  const std::size_t longest = whole ? longest_stretch : 16;
  const CellId end = std::min(first + count, own_.end);
  for (CellId cell = std::max(first, own_.begin); cell < end;
       cell = own_stretches_.back().cells().end) {
    const auto border = std::ranges::upper_bound(borders_, cell);
    const CellId stop = std::min({cell + longest, end, border == borders_.end() ? end : *border});
    own_stretches_.push_back(
        {cell, stop.value() - cell.value(), slots_ + (cell.value() - first.value()), whole});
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

Addressing Layout::addressing() const {
  return interleaved_ ? Addressing::interleaved(planes_)
                      : Addressing{.plane_stride = state_size() / planes_};
}

std::size_t Layout::state_size() const {
  // An odd number of cache lines, near the golden section of a cache way, keeps arrays apart.
  const std::size_t needed = slot_count();
  return planes_ * (needed > 200'000 && !interleaved_
                        ? next_congruent(needed, 781 * block_width, 2048 * block_width)
                        : next_congruent(needed, 25 * block_width, 64 * block_width));
}

} // namespace kerf
