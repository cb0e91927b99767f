#pragma once

#include "numerics/linear_algebra.hpp"
#include "numerics/panel_kernels.hpp"
#include "numerics/sparse.hpp"

#include <span>
#include <vector>

namespace kerf {

/// A sparse matrix in which a few rows at a time share their columns. Such a panel is stored
/// densely, and serves the product with the matrix and with its transpose alike.
class Panels {
public:
  /// Appends a panel whose rows start at `first_row`. Columns that are zero are left out.
  void add(std::size_t first_row, const Matrix& values, std::span<const int> columns);

  [[nodiscard]] std::size_t count() const { return panels_.size(); }
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] SparseRows spelled_out(std::size_t rows, std::size_t columns) const;

  /// y += factor · P x, where P is the matrix with only this panel.
  void add_product(std::size_t panel, double factor, const double* x, double* y,
                   PanelOrder order = PanelOrder::rising) const;
  /// x += factor · Pᵀ y.
  void add_transposed(std::size_t panel, double factor, const double* y, double* x,
                      PanelOrder order = PanelOrder::rising) const;

private:
  struct Panel {
    std::size_t first_row = 0;
    std::size_t rows = 0;
    std::size_t first_column = 0; ///< In `columns_`.
    std::size_t columns = 0;
    std::size_t first_line = 0;
  };
  [[nodiscard]] PanelView view(const Panel& panel, PanelOrder order) const;

  std::vector<Panel> panels_;
  std::vector<int> columns_;
  std::vector<PanelLine> lines_ = std::vector<PanelLine>(2 * panel_margin);
};

/// The numbers from `first` on, appended to a list of columns.
void append_columns(std::vector<int>& columns, std::size_t first, std::size_t count);

} // namespace kerf
