#pragma once

#include <Eigen/SparseCore>

#include <cstddef>
#include <vector>

namespace kerf {

using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// The entries of a sparse matrix whose size is not yet known.
class SparseEntries {
public:
  /// Adds the nonzero entries of a dense block, with `column_stride` between its columns.
  void add(std::size_t row, std::size_t column, const Eigen::MatrixXd& block,
           std::size_t column_stride = 1);
  void add(std::size_t row, std::size_t column, double value);
  [[nodiscard]] SparseRows matrix(std::size_t rows, std::size_t columns) const;

private:
  std::vector<Eigen::Triplet<double>> entries_;
};

inline double row_times(const SparseRows& matrix, std::size_t row, const double* x) {
  double sum = 0;
  for (int k = matrix.outerIndexPtr()[row]; k < matrix.outerIndexPtr()[row + 1]; ++k) {
    sum += matrix.valuePtr()[k] * x[matrix.innerIndexPtr()[k]];
  }
  return sum;
}

/// For a row of many entries, whose sum would otherwise wait for each addition.
[[nodiscard]] double long_row_times(const SparseRows& matrix, std::size_t row, const double* x);

/// y += matrix · x on the rows [begin, end).
inline void add_rows_times(const SparseRows& matrix, std::size_t begin, std::size_t end,
                           const double* x, double* y) {
  if (matrix.outerIndexPtr()[begin] != matrix.outerIndexPtr()[end]) {
    for (std::size_t row = begin; row < end; ++row) {
      y[row] += row_times(matrix, row, x);
    }
  }
}

[[nodiscard]] SparseRows product(const SparseRows& left, const SparseRows& right);
[[nodiscard]] std::size_t bytes_of(const SparseRows& matrix);

} // namespace kerf
