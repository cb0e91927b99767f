#include "labels.hpp"

#include "../curves/planar.hpp"
#include "columns.hpp"
#include "point_loops.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {

void LabelColumn::add(std::string_view cell, std::size_t row) {
  if (!cell.empty() && cell != value_) {
    value_ = cell;
    if (row > 0) {
      changes_.push_back(row);
    }
  }
}

bool LabelColumn::mark_loops(std::span<PointRow> rows, const WarningSink& warn) const {
  const LabelKind kind = label_kind(name_);
  bool all_closed = true;
  for (std::size_t k = 0, begin = 0; k <= changes_.size() && kind != LabelKind::loop; ++k) {
    const std::size_t end = k < changes_.size() ? changes_[k] : rows.size();
    const PointRows run = rows.subspan(begin, end - begin);
    if (run.size() < 3 || on_one_line(points_of_rows(run))) {
      if (kind == LabelKind::identifier && !changes_.empty() &&
          2 * (changes_.size() + 1) < rows.size()) {
        warn(fmt::format("line {}: the rows with this value in the column {} make no loop, so that "
                         "column is ignored",
                         run.front().line, excerpt(name_)));
      }
      return false;
    }
    if (run.front().point != run.back().point) {
      // Stretches of one outline, such as the surfaces of an airfoil.
      const bool goes_on = end < rows.size() && (rows[end].point == run.back().point ||
                                                 rows[end].point == run.front().point);
      if (goes_on || kind == LabelKind::part_of_loop ||
          (kind == LabelKind::unknown && describe_open_curve(run))) {
        return false;
      }
      all_closed = false;
    }
    begin = end;
  }
  for (const std::size_t row : changes_) {
    rows[row].before = RowBreak::certain;
  }
  if (kind == LabelKind::unknown && !all_closed && !changes_.empty()) {
    warn(fmt::format("line {}: a new value in the column {} is taken to start a new loop; to be "
                     "sure, end each loop with its first point",
                     rows[changes_.front()].line, excerpt(name_)));
  }
  return !changes_.empty();
}

} // namespace kerf
