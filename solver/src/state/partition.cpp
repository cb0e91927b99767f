#include "state/partition.hpp"

#include "space/cell_set.hpp"

#include <algorithm>

namespace kerf {

std::vector<CellId> split_by_work(const Mesh& mesh, CellRange cells, int count, double band_cost) {
  struct Mark {
    std::size_t cell;
    double work; ///< Of all cells before it.
  };
  std::vector<Mark> marks{{cells.begin.value(), 0}};
  const auto mark = [&](CellId end, double cost) {
    const auto [cell, work] = marks.back();
    marks.push_back({end.value(), work + cost * static_cast<double>(end.value() - cell)});
  };
  const CellSet stencil = CellSet(mesh, cells).interior();
  for (int row = stencil.first_row(); row < stencil.end_row(); ++row) {
    for (const Run& run : stencil.row(row)) {
      mark(run.first, band_cost);
      mark(cell_in(run, run.end), 1);
    }
  }
  mark(cells.end, band_cost);

  std::vector<CellId> limits(count, cells.begin);
  for (int index = 1; index < count && cells.size() > 0; ++index) {
    const double work = marks.back().work * index / count;
    const auto after = std::ranges::upper_bound(marks, work, {}, &Mark::work);
    const Mark& before = *std::prev(after);
    const double share = (work - before.work) / (after->work - before.work);
    limits[index] =
        CellId(before.cell) +
        static_cast<std::size_t>(share * static_cast<double>(after->cell - before.cell));
  }
  limits.push_back(cells.end);
  return limits;
}

} // namespace kerf
