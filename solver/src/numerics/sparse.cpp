#include "numerics/sparse.hpp"

#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <limits>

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

SparseRows product(const SparseRows& left, const SparseRows& right) { return left * right; }

std::size_t bytes_of(const SparseRows& matrix) {
  return matrix.nonZeros() * (sizeof(double) + sizeof(int)) + matrix.rows() * sizeof(int);
}

} // namespace kerf
