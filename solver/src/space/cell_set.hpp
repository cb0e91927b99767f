#pragma once

#include "media/media.hpp"

#include <span>
#include <vector>

namespace kerf {

/// Some of the cells in a mesh's runs, as stretches of columns in each row.
class CellSet {
public:
  CellSet() = default;
  /// The cells of the range that are in runs.
  CellSet(const Mesh& mesh, CellRange cells);
  /// Those that are also in one of some ranges, given in order.
  CellSet(const Mesh& mesh, CellRange cells, std::span<const CellRange> among);

  [[nodiscard]] int first_row() const { return first_row_; }
  [[nodiscard]] int end_row() const { return first_row_ + static_cast<int>(rows_.size()); }
  [[nodiscard]] std::span<const Run> row(int row) const;
  [[nodiscard]] std::size_t size() const;

  /// The cells whose four neighbours are in the set too.
  [[nodiscard]] CellSet interior() const;
  [[nodiscard]] CellSet within(const CellSet& other) const;
  [[nodiscard]] CellSet without(const CellSet& other) const;
  [[nodiscard]] CellSet without(const Mesh& mesh, std::span<const CellId> cells) const;
  /// The cells of the range that are not in the set, in order.
  [[nodiscard]] std::vector<CellId> rest_of(CellRange cells) const;

private:
  template <class RowFunction> [[nodiscard]] CellSet with_rows(const RowFunction& make_row) const;

  int first_row_ = 0;
  std::vector<std::vector<Run>> rows_;
};

/// The cell of a run in a column.
inline CellId cell_in(const Run& run, int column) {
  return run.first + static_cast<std::size_t>(column - run.begin);
}

/// The cells of a range whose four neighbours are whole cells of the same zone.
CellSet inside_zones(const Mesh& mesh, const Media& media, CellRange cells);

/// The range with the whole rows that it touches, and one more row on either side.
CellRange with_neighbouring_rows(const Mesh& mesh, CellRange cells);

} // namespace kerf
