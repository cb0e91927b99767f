#include "numerics/panels.hpp"

#include "numerics/threads.hpp"

#include <numeric>

namespace kerf {

void Panels::add(std::size_t first_row, const Matrix& values, std::span<const int> columns) {
  Panel& panel = panels_.emplace_back(Panel{first_row, static_cast<std::size_t>(values.rows()),
                                            columns_.size(), 0, lines_.size() - panel_margin});
  std::vector<Eigen::Index> kept;
  for (Eigen::Index column = 0; column < values.cols(); ++column) {
    if (!values.col(column).isZero(0)) {
      kept.push_back(column);
      columns_.push_back(columns[column]);
    }
  }
  panel.columns = kept.size();
  const std::size_t stride = chunk_count(kept.size(), PanelLine::size);
  lines_.resize(lines_.size() + panel.rows * stride);
  for (Eigen::Index row = 0; row < values.rows(); ++row) {
    for (std::size_t k = 0; k < kept.size(); ++k) {
      lines_[panel.first_line + row * stride + k / PanelLine::size].values[k % PanelLine::size] =
          values(row, kept[k]);
    }
  }
}

PanelView Panels::view(const Panel& panel, PanelOrder order) const {
  return {panel.rows, std::span(columns_).subspan(panel.first_column, panel.columns),
          reinterpret_cast<const double*>(&lines_[panel.first_line]), order};
}

std::size_t Panels::bytes() const {
  return panels_.size() * sizeof(Panel) + columns_.size() * sizeof(int) +
         lines_.size() * sizeof(PanelLine);
}

SparseRows Panels::spelled_out(std::size_t rows, std::size_t columns) const {
  SparseEntries entries;
  for (const Panel& panel : panels_) {
    const PanelView given = view(panel, PanelOrder::rising);
    for (std::size_t row = 0; row < panel.rows; ++row) {
      for (std::size_t k = 0; k < panel.columns; ++k) {
        entries.add(panel.first_row + row, given.columns[k],
                    given.entries[row * given.stride() + k]);
      }
    }
  }
  return entries.matrix(rows, columns);
}

void Panels::add_product(std::size_t panel, double factor, const double* x, double* y,
                         PanelOrder order) const {
  add_panel_product(view(panels_[panel], order), factor, x, y + panels_[panel].first_row);
}

void Panels::add_transposed(std::size_t panel, double factor, const double* y, double* x,
                            PanelOrder order) const {
  add_panel_transposed(view(panels_[panel], order), factor, y + panels_[panel].first_row, x);
}

void append_columns(std::vector<int>& columns, std::size_t first, std::size_t count) {
  columns.resize(columns.size() + count);
  const std::span added = std::span(columns).last(count);
  std::iota(added.begin(), added.end(), static_cast<int>(first));
}

} // namespace kerf
