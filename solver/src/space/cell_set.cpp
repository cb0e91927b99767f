#include "space/cell_set.hpp"

#include <algorithm>

namespace kerf {
namespace {

void keep_part(std::vector<Run>& kept, const Run& run, int begin, int end) {
  begin = std::max(begin, run.begin);
  end = std::min(end, run.end);
  if (begin < end) {
    kept.push_back({begin, end, cell_in(run, begin)});
  }
}

auto overlapping(std::span<const Run> row, const Run& run) {
  return std::ranges::subrange(std::ranges::upper_bound(row, run.begin, {}, &Run::end),
                               std::ranges::lower_bound(row, run.end, {}, &Run::begin));
}

std::vector<Run> row_within(std::span<const Run> row, std::span<const Run> other) {
  std::vector<Run> kept;
  for (const Run& run : row) {
    for (const Run& mask : overlapping(other, run)) {
      keep_part(kept, run, mask.begin, mask.end);
    }
  }
  return kept;
}

std::vector<Run> row_without(std::span<const Run> row, std::span<const Run> other) {
  std::vector<Run> kept;
  for (const Run& run : row) {
    int begin = run.begin;
    for (const Run& mask : overlapping(other, run)) {
      keep_part(kept, run, begin, mask.begin);
      begin = mask.end;
    }
    keep_part(kept, run, begin, run.end);
  }
  return kept;
}

int row_of_last(const Mesh& mesh, CellRange cells) {
  return mesh.grid_index(CellId(cells.end.value() - 1)).j;
}

} // namespace

CellSet::CellSet(const Mesh& mesh, CellRange cells) : CellSet(mesh, cells, {&cells, 1}) {}

CellSet::CellSet(const Mesh& mesh, CellRange cells, std::span<const CellRange> among) {
  if (cells.size() == 0) {
    return;
  }
  first_row_ = mesh.grid_index(cells.begin).j;
  for (int row = first_row_, last = row_of_last(mesh, cells); row <= last; ++row) {
    std::vector<Run>& kept = rows_.emplace_back();
    for (const Run& run : mesh.runs(row)) {
      const auto column = [&](CellId cell) {
        const CellId inside =
            std::clamp(std::clamp(cell, cells.begin, cells.end), run.first, cell_in(run, run.end));
        return run.begin + static_cast<int>(inside.value() - run.first.value());
      };
      for (auto range = std::ranges::upper_bound(among, run.first, {}, &CellRange::end);
           range != among.end() && range->begin < cell_in(run, run.end); ++range) {
        keep_part(kept, run, column(range->begin), column(range->end));
      }
    }
  }
}

std::span<const Run> CellSet::row(int row) const {
  return row >= first_row_ && row < end_row() ? rows_[row - first_row_] : std::span<const Run>();
}

std::size_t CellSet::size() const {
  std::size_t count = 0;
  for (const std::vector<Run>& runs : rows_) {
    for (const Run& run : runs) {
      count += run.end - run.begin;
    }
  }
  return count;
}

template <class RowFunction> CellSet CellSet::with_rows(const RowFunction& make_row) const {
  CellSet result;
  result.first_row_ = first_row_;
  for (int j = first_row_; j < end_row(); ++j) {
    result.rows_.push_back(make_row(j));
  }
  return result;
}

CellSet CellSet::interior() const {
  return with_rows([this](int j) {
    std::vector<Run> narrowed;
    for (const Run& run : row(j)) {
      keep_part(narrowed, run, run.begin + 1, run.end - 1);
    }
    return row_within(row_within(narrowed, row(j - 1)), row(j + 1));
  });
}

CellSet CellSet::within(const CellSet& other) const {
  return with_rows([&](int j) { return row_within(row(j), other.row(j)); });
}

CellSet CellSet::without(const CellSet& other) const {
  return with_rows([&](int j) { return row_without(row(j), other.row(j)); });
}

CellSet CellSet::without(const Mesh& mesh, std::span<const CellId> cells) const {
  CellSet removed = with_rows([](int /*row*/) { return std::vector<Run>(); });
  std::vector<CellId> sorted(cells.begin(), cells.end());
  std::ranges::sort(sorted);
  for (const CellId cell : sorted) {
    if (const auto [i, j] = mesh.grid_index(cell); j >= first_row_ && j < end_row()) {
      removed.rows_[j - first_row_].push_back({i, i + 1, cell});
    }
  }
  return without(removed);
}

std::vector<CellId> CellSet::rest_of(CellRange cells) const {
  std::vector<CellId> rest;
  CellId next = cells.begin;
  for (const std::vector<Run>& runs : rows_) {
    for (const Run& run : runs) {
      std::ranges::copy(indices(next, run.first), std::back_inserter(rest));
      next = cell_in(run, run.end);
    }
  }
  std::ranges::copy(indices(next, cells.end), std::back_inserter(rest));
  return rest;
}

CellSet inside_zones(const Mesh& mesh, const Media& media, CellRange cells) {
  CellSet inside(mesh, cells);
  for (const ZoneId zone : media.zones()) {
    const CellSet near(mesh, with_neighbouring_rows(mesh, cells), media.cells(zone));
    inside = inside.without(near.without(near.interior()));
  }
  return inside;
}

CellRange with_neighbouring_rows(const Mesh& mesh, CellRange cells) {
  if (cells.size() == 0) {
    return cells;
  }
  return {mesh.first_in_row(std::max(0, mesh.grid_index(cells.begin).j - 1)),
          mesh.first_in_row(std::min(mesh.grid().cells[1], row_of_last(mesh, cells) + 2))};
}

} // namespace kerf
