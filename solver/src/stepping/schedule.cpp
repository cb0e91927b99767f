#include "stepping/schedule.hpp"

#include "state/partition.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// Finds the slots of cells by column and row.
class SlotFinder {
public:
  explicit SlotFinder(const Share& share)
      : mesh_(share.discretization.mesh), media_(share.discretization.media),
        layout_(share.layout) {}

  [[nodiscard]] Stroke stroke(const Run& run, int row, std::size_t level) const {
    const std::size_t slot = layout_.slot(run.first);
    return {slot,
            static_cast<std::int32_t>(at(run.begin, row - 1) - slot),
            static_cast<std::int32_t>(at(run.begin, row + 1) - slot),
            static_cast<std::uint32_t>(run.end - run.begin),
            static_cast<std::uint32_t>(level),
            media_.zone(run.first)};
  }

  void append(std::vector<Stroke>& strokes, const CellSet& cells, std::size_t level) const {
    for (int row = cells.first_row(); row < cells.end_row(); ++row) {
      for (const Run& run : cells.row(row)) {
        strokes.push_back(stroke(run, row, level));
      }
    }
  }

private:
  [[nodiscard]] std::size_t at(int column, int row) const {
    return layout_.slot(
        cell_in(*std::ranges::upper_bound(mesh_.runs(row), column, {}, &Run::end), column));
  }

  const Mesh& mesh_;
  const Media& media_;
  const Layout& layout_;
};

/// Strip by strip, and in each a few rows at a time with every level one row behind the last. The
/// strips lean back by a vector per level, so that no cell needs one from the next strip.
std::vector<Stroke> wavefront(const SlotFinder& slots, std::span<const CellSet> by_level,
                              const Blocking& blocking) {
  const int strip_width = blocking.strip_width;
  const int rows = blocking.rows_at_once;
  constexpr int lean = block_width;
  std::vector<std::vector<Stroke>> strips;
  const int levels = static_cast<int>(by_level.size());
  for (int front = by_level[0].first_row(); front < by_level[0].end_row() + levels; front += rows) {
    for (int turn = 0; turn < levels * rows; ++turn) {
      const int level = turn / rows;
      const int row = front + turn % rows - level;
      for (const Run& run : by_level[level].row(row)) {
        Stroke stroke = slots.stroke(run, row, level);
        for (int column = run.begin; column < run.end;) {
          const int strip = (column + lean * level) / strip_width;
          const int end = std::min(run.end, (strip + 1) * strip_width - lean * level);
          stroke.length = end - column;
          strips.resize(std::max<std::size_t>(strips.size(), strip + 1));
          strips[strip].push_back(stroke);
          stroke.slot += stroke.length;
          column = end;
        }
      }
    }
  }
  std::vector<Stroke> ordered;
  for (const std::vector<Stroke>& strip : strips) {
    ordered.insert(ordered.end(), strip.begin(), strip.end());
  }
  ordered.shrink_to_fit();
  return ordered;
}

} // namespace

Schedule make_schedule(const Share& share, std::span<const CellId> watched,
                       const Blocking& blocking) {
  const Mesh& mesh = share.discretization.mesh;
  const SlotFinder slots(share);
  Schedule schedule;
  schedule.catch_up.resize(blocking.levels);
  const auto limits = split_by_work(mesh, share.layout.own(), blocking.threads, 0.01);
  for (int thread = 0; thread < blocking.threads; ++thread) {
    const CellSet part =
        CellSet(mesh, {limits[thread], limits[thread + 1]}).within(share.inner_stencil);
    std::vector<CellSet> by_level{part};
    for (std::size_t level = 1; level < blocking.levels; ++level) {
      const CellSet deeper = blocking.runs_ahead ? by_level.back().interior() : CellSet();
      by_level.push_back(level == 1 ? deeper.without(mesh, watched) : deeper);
      slots.append(schedule.catch_up[level], part.without(by_level.back()), level);
    }
    schedule.ahead.push_back(wavefront(slots, by_level, blocking));
  }
  for (std::size_t level = 0; level < blocking.levels; ++level) {
    slots.append(schedule.at_edge.emplace_back(), share.edge_stencil, level);
  }
  return schedule;
}

std::size_t Schedule::bytes() const {
  std::size_t count = 0;
  for (const auto* lists : {&ahead, &catch_up, &at_edge}) {
    for (const std::vector<Stroke>& strokes : *lists) {
      count += strokes.size();
    }
  }
  return count * sizeof(Stroke);
}

} // namespace kerf
