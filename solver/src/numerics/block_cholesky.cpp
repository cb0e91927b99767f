#include "numerics/block_cholesky.hpp"

#include <Eigen/OrderingMethods>

#include <algorithm>
#include <numeric>
#include <ranges>

namespace kerf {
namespace {

std::vector<std::size_t> by_minimum_degree(const SymmetricBlocks& matrix) {
  const std::size_t count = matrix.upper.size();
  SparseEntries pattern;
  for (std::size_t row = 0; row < count; ++row) {
    for (const std::size_t column : std::views::keys(matrix.upper[row])) {
      pattern.add(row, column, 1.0);
    }
  }
  Eigen::AMDOrdering<int>::PermutationType order;
  if (count > 0) {
    Eigen::AMDOrdering<int>()(Eigen::SparseMatrix<double>(pattern.matrix(count, count)), order);
  }
  return {order.indices().begin(), order.indices().end()};
}

/// For each block, the first of those that it is connected with.
std::vector<std::size_t> parts_of(const SymmetricBlocks& matrix) {
  std::vector<std::size_t> first(matrix.upper.size());
  std::iota(first.begin(), first.end(), 0);
  const auto root = [&](std::size_t block) {
    while (first[block] != block) {
      block = first[block] = first[first[block]];
    }
    return block;
  };
  for (std::size_t row = 0; row < first.size(); ++row) {
    for (const std::size_t column : std::views::keys(matrix.upper[row])) {
      const auto [low, high] = std::minmax({root(row), root(column)});
      first[high] = low;
    }
  }
  for (std::size_t block = 0; block < first.size(); ++block) {
    first[block] = root(block);
  }
  return first;
}

std::vector<std::map<std::size_t, Matrix>> reordered(SymmetricBlocks& matrix,
                                                     std::span<const std::size_t> order) {
  std::vector<std::size_t> place(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    place[order[k]] = k;
  }
  std::vector<std::map<std::size_t, Matrix>> upper(order.size());
  for (std::size_t row = 0; row < order.size(); ++row) {
    for (auto& [column, block] : matrix.upper[row]) {
      if (place[row] <= place[column]) {
        upper[place[row]][place[column]] = std::move(block);
      } else {
        upper[place[column]][place[row]] = block.transpose();
      }
    }
    matrix.upper[row].clear();
  }
  return upper;
}

} // namespace

BlockCholesky::BlockCholesky(SymmetricBlocks matrix, double least)
    : starts_(matrix.starts), order_(by_minimum_degree(matrix)) {
  const std::vector<std::size_t> part = parts_of(matrix);
  std::vector<std::size_t> turn(order_.size());
  for (std::size_t k = 0; k < order_.size(); ++k) {
    turn[order_[k]] = k;
  }
  std::ranges::sort(order_, {},
                    [&](std::size_t block) { return std::pair(part[block], turn[block]); });

  std::vector<std::map<std::size_t, Matrix>> upper = reordered(matrix, order_);
  for (std::size_t k = 0; k < order_.size(); ++k) {
    std::map<std::size_t, Matrix> row = std::move(upper[k]);
    const Matrix pivot = std::move(row.extract(k).mapped());
    const auto [values, vectors] = symmetric_spectrum(pivot);
    const Matrix scale =
        values.cwiseMax(least).cwiseSqrt().cwiseInverse().asDiagonal() * vectors.transpose();
    std::vector<int> columns;
    append_columns(columns, starts_[order_[k]], pivot.rows());
    scales_.add(starts_[order_[k]], scale, columns);

    columns.clear();
    for (auto& [later, block] : row) {
      block = scale * block;
      append_columns(columns, starts_[order_[later]], block.cols());
    }
    Matrix coupling(pivot.rows(), columns.size());
    Eigen::Index filled = 0;
    for (auto one = row.begin(); one != row.end(); filled += one++->second.cols()) {
      coupling.middleCols(filled, one->second.cols()) = one->second;
      for (auto other = one; other != row.end(); ++other) {
        upper[one->first]
            .try_emplace(other->first, Matrix::Zero(one->second.cols(), other->second.cols()))
            .first->second.noalias() -= one->second.transpose() * other->second;
      }
    }
    couplings_.add(starts_[order_[k]], coupling, columns);
    if (k + 1 == order_.size() || part[order_[k + 1]] != part[order_[k]]) {
      part_starts_.push_back(k + 1);
    }
  }
  members_ = order_;
  std::ranges::sort(members_, {}, [&](std::size_t block) { return std::pair(part[block], block); });
}

std::span<const std::size_t> BlockCholesky::blocks_of(std::size_t part) const {
  return std::span(members_).subspan(part_starts_[part],
                                     part_starts_[part + 1] - part_starts_[part]);
}

void BlockCholesky::clear(std::size_t block, double* values) const {
  std::fill(values + starts_[block], values + starts_[block + 1], 0);
}

void BlockCholesky::solve(std::size_t part, double* values, double* work) const {
  for (std::size_t k = part_starts_[part]; k < part_starts_[part + 1]; ++k) {
    clear(order_[k], work);
    scales_.add_product(k, 1, values, work);
    couplings_.add_transposed(k, -1, work, values);
  }
  for (std::size_t k = part_starts_[part + 1]; k-- > part_starts_[part];) {
    couplings_.add_product(k, -1, values, work, PanelOrder::falling);
    clear(order_[k], values);
    scales_.add_transposed(k, 1, work, values, PanelOrder::falling);
  }
}

SparseRows BlockCholesky::inverse() const {
  std::vector<double> values(starts_.back());
  std::vector<double> work(values.size());
  SparseEntries entries;
  for (std::size_t part = 0; part < parts(); ++part) {
    std::vector<int> unknowns;
    for (const std::size_t block : blocks_of(part)) {
      append_columns(unknowns, starts_[block], starts_[block + 1] - starts_[block]);
    }
    for (const int column : unknowns) {
      values[column] = 1;
      solve(part, values.data(), work.data());
      for (const int row : unknowns) {
        entries.add(row, column, std::exchange(values[row], 0));
      }
    }
  }
  return entries.matrix(values.size(), values.size());
}

} // namespace kerf
