#include "stabilize/clusters.hpp"

#include <kerf/geometry/error.hpp>

#include <Eigen/LU>
#include <Eigen/SparseLU>

#include <algorithm>
#include <numeric>

namespace kerf {

struct Clusters::SparseFactors {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
};

namespace {

constexpr std::size_t largest_dense_cluster = 24;

/// The active unknowns, grouped by the connected parts of the feedback.
std::vector<std::vector<int>> connected_unknowns(const SparseRows& feedback,
                                                 const std::vector<bool>& active) {
  std::vector<int> parent(active.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int unknown) {
    while (parent[unknown] != unknown) {
      unknown = parent[unknown] = parent[parent[unknown]];
    }
    return unknown;
  };
  for (int row = 0; row < feedback.rows(); ++row) {
    for (SparseRows::InnerIterator entry(feedback, row); entry; ++entry) {
      if (active[entry.index()]) {
        const int joined = root(row);
        parent[root(entry.index())] = joined;
      }
    }
  }
  std::vector<std::vector<int>> groups(active.size());
  for (int unknown = 0; unknown < std::ssize(active); ++unknown) {
    if (active[unknown]) {
      groups[root(unknown)].push_back(unknown);
    }
  }
  std::erase_if(groups, [](const std::vector<int>& group) { return group.empty(); });
  return groups;
}

} // namespace

Clusters::Clusters(SparseRows passed, const SparseRows& feedback, const Column& diagonal) {
  passed_.swap(passed);
  std::vector<bool> active(passed_.rows());
  for (Eigen::Index row = 0; row < passed_.rows(); ++row) {
    active[row] = passed_.row(row).nonZeros() > 0;
  }
  std::vector<int> position(active.size(), -1); // in the unknown's own cluster
  for (const std::vector<int>& unknowns : connected_unknowns(feedback, active)) {
    for (int k = 0; k < std::ssize(unknowns); ++k) {
      position[unknowns[k]] = k;
    }
    factor(unknowns, feedback, diagonal, position);
  }
}

void Clusters::factor(std::span<const int> unknowns, const SparseRows& feedback,
                      const Column& diagonal, std::span<const int> position) {
  const std::size_t size = unknowns.size();
  SparseEntries entries;
  for (std::size_t row = 0; row < size; ++row) {
    entries.add(row, row, diagonal(unknowns[row]));
    for (SparseRows::InnerIterator entry(feedback, unknowns[row]); entry; ++entry) {
      if (position[entry.index()] >= 0) {
        entries.add(row, position[entry.index()], -entry.value());
      }
    }
  }
  const SparseRows system = entries.matrix(size, size);

  Cluster& cluster = clusters_.emplace_back(Cluster{unknowns_.size(), size, dense_factors_.size()});
  unknowns_.insert(unknowns_.end(), unknowns.begin(), unknowns.end());
  equations_.insert(equations_.end(), unknowns.begin(), unknowns.end());
  if (size > largest_dense_cluster) {
    const auto factors = std::make_shared<SparseFactors>();
    factors->lu.compute(Eigen::SparseMatrix<double>(system));
    if (factors->lu.info() != Eigen::Success) {
      throw RunError("a cluster of small cells could not be factored: " +
                     factors->lu.lastErrorMessage());
    }
    cluster.sparse_factors = factors;
    return;
  }
  const Eigen::PartialPivLU<Eigen::MatrixXd> lu(system.toDense());
  for (Eigen::Index row = 0; row < system.rows(); ++row) {
    equations_[cluster.first + lu.permutationP().indices()(row)] = unknowns[row];
    for (const double entry : lu.matrixLU().row(row)) {
      dense_factors_.push_back(entry);
    }
  }
}

void Clusters::substitute(const Cluster& cluster, double* values) const {
  const std::size_t size = cluster.size;
  if (cluster.sparse_factors) {
    Eigen::Map<Eigen::VectorXd> mapped(values, static_cast<Eigen::Index>(size));
    mapped = Eigen::VectorXd(cluster.sparse_factors->lu.solve(mapped));
    return;
  }
  const double* lu = &dense_factors_[cluster.dense_factors];
  for (std::size_t row = 1; row < size; ++row) {
    values[row] -= std::inner_product(values, values + row, lu + row * size, 0.0);
  }
  for (std::size_t row = size; row-- > 0;) {
    const double* diagonal = lu + row * size + row;
    values[row] -= std::inner_product(values + row + 1, values + size, diagonal + 1, 0.0);
    values[row] /= *diagonal;
  }
}

void Clusters::solve(std::size_t begin, std::size_t end, const double* residual,
                     double* delta) const {
  std::vector<double> values(largest_dense_cluster);
  for (const Cluster& cluster : std::span(clusters_).subspan(begin, end - begin)) {
    values.resize(std::max(values.size(), cluster.size));
    for (std::size_t k = 0; k < cluster.size; ++k) {
      const int equation = equations_[cluster.first + k];
      values[k] = row_times(passed_, equation, residual) + delta[equation];
    }
    substitute(cluster, values.data());
    for (std::size_t k = 0; k < cluster.size; ++k) {
      delta[unknowns_[cluster.first + k]] = values[k];
    }
  }
}

SparseRows Clusters::matrix() const {
  SparseEntries inverse;
  for (const Cluster& cluster : clusters_) {
    for (std::size_t column = 0; column < cluster.size; ++column) {
      std::vector<double> values(cluster.size);
      values[column] = 1;
      substitute(cluster, values.data());
      for (std::size_t row = 0; row < cluster.size; ++row) {
        inverse.add(unknowns_[cluster.first + row], equations_[cluster.first + column],
                    values[row]);
      }
    }
  }
  return product(inverse.matrix(passed_.rows(), passed_.rows()), passed_);
}

std::size_t Clusters::bytes() const {
  std::size_t total = bytes_of(passed_) + dense_factors_.size() * sizeof(double) +
                      2 * unknowns_.size() * sizeof(int) + clusters_.size() * sizeof(Cluster);
  for (const Cluster& cluster : clusters_) {
    if (const auto& factors = cluster.sparse_factors) {
      total += (factors->lu.nnzL() + factors->lu.nnzU()) * (sizeof(double) + sizeof(int));
    }
  }
  return total;
}

} // namespace kerf
