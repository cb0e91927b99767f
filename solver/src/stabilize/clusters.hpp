#pragma once

#include "numerics/linear_algebra.hpp"
#include "numerics/sparse.hpp"

#include <memory>
#include <span>
#include <vector>

namespace kerf {

/// Solves diagonal·δ = passed·ρ + given + feedback·δ. Unknowns that feed each other form a
/// cluster, which is factored once; the factors of a long one stay sparse.
class Clusters {
public:
  Clusters() = default;
  Clusters(SparseRows passed, const SparseRows& feedback, const Column& diagonal);

  [[nodiscard]] std::size_t count() const { return clusters_.size(); }
  [[nodiscard]] std::size_t bytes() const;

  /// Sets δ in the clusters [begin, end). It holds `given` before.
  void solve(std::size_t begin, std::size_t end, const double* residual, double* delta) const;
  /// The matrix that takes ρ to δ. It is dense on each cluster.
  [[nodiscard]] SparseRows matrix() const;

private:
  struct SparseFactors;
  struct Cluster {
    std::size_t first = 0; ///< In `unknowns_`.
    std::size_t size = 0;
    std::size_t dense_factors = 0;
    std::shared_ptr<const SparseFactors> sparse_factors{};
  };

  void factor(std::span<const int> unknowns, const SparseRows& feedback, const Column& diagonal,
              std::span<const int> position);
  /// `values` comes in the order of `equations_` and leaves in that of `unknowns_`.
  void substitute(const Cluster& cluster, double* values) const;

  SparseRows passed_;
  std::vector<Cluster> clusters_;
  std::vector<int> unknowns_;
  std::vector<int> equations_; ///< The same, in pivot order.
  std::vector<double> dense_factors_;
};

} // namespace kerf
