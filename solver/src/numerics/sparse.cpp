#include "numerics/sparse.hpp"

#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <limits>

#include <array>

namespace kerf {

void SparseEntries::add(std::size_t row, std::size_t column, double value) {
  if (value != 0) {
    entries_.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  }
}

void SparseEntries::add(std::size_t row, std::size_t column, const Eigen::MatrixXd& block,
                        std::size_t column_stride) {
  for (Eigen::Index i = 0; i < block.rows(); ++i) {
    for (Eigen::Index j = 0; j < block.cols(); ++j) {
      add(row + i, column + j * column_stride, block(i, j));
    }
  }
}

SparseRows SparseEntries::matrix(std::size_t rows, std::size_t columns) const {
  if (std::max({rows, columns, entries_.size()}) > std::numeric_limits<int>::max()) {
    throw ProblemError(ProblemError::Part::size, "the assembled part of the operator has more than "
                                                 "2³¹ entries on one rank; use more ranks");
  }
  SparseRows result(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns));
  result.setFromTriplets(entries_.begin(), entries_.end());
  return result;
}

double long_row_times(const SparseRows& matrix, std::size_t row, const double* x) {
  constexpr int ways = 4;
  const double* values = matrix.valuePtr();
  const int* columns = matrix.innerIndexPtr();
  const int end = matrix.outerIndexPtr()[row + 1];
  std::array<double, ways> sums{};
  int k = matrix.outerIndexPtr()[row];
  for (; k + ways <= end; k += ways) {
    for (int way = 0; way < ways; ++way) {
      sums[way] += values[k + way] * x[columns[k + way]];
    }
  }
  for (; k < end; ++k) {
    sums[0] += values[k] * x[columns[k]];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

SparseRows product(const SparseRows& left, const SparseRows& right) { return left * right; }

std::size_t bytes_of(const SparseRows& matrix) {
  return matrix.nonZeros() * (sizeof(double) + sizeof(int)) + matrix.rows() * sizeof(int);
}

} // namespace kerf
