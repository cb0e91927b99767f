#pragma once

#include "numerics/panels.hpp"

#include <map>

namespace kerf {

/// A symmetric positive definite matrix of dense blocks, of which few are not zero.
struct SymmetricBlocks {
  std::vector<std::size_t> starts{0}; ///< Of each block of unknowns, and their end.
  /// For each block row, its blocks from the diagonal on.
  std::vector<std::map<std::size_t, Matrix>> upper{};
};

/// Its factors, in an order that keeps them sparse. They are dense panels, since a solve is due in
/// every stage and its time is that of reading them.
class BlockCholesky {
public:
  BlockCholesky() = default;
  /// No eigenvalue is below `least`. Pivots that rounding leaves smaller are raised to it.
  BlockCholesky(SymmetricBlocks matrix, double least);

  /// The matrix falls into so many parts that have nothing to do with each other.
  [[nodiscard]] std::size_t parts() const { return part_starts_.size() - 1; }
  /// Rising.
  [[nodiscard]] std::span<const std::size_t> blocks_of(std::size_t part) const;
  /// Replaces a part of the right-hand side by the solution. `work` is as long as `values`.
  void solve(std::size_t part, double* values, double* work) const;

  [[nodiscard]] SparseRows inverse() const;
  [[nodiscard]] std::size_t bytes() const { return scales_.bytes() + couplings_.bytes(); }

private:
  void clear(std::size_t block, double* values) const;

  std::vector<std::size_t> starts_{0};
  std::vector<std::size_t> members_, part_starts_{0};
  std::vector<std::size_t> order_; ///< Of elimination, part by part too.
  /// In that order. With T a scale and D the pivot block, T D Tᵀ = 1. A coupling is T times the
  /// rest of the pivot's rows.
  Panels scales_, couplings_;
};

} // namespace kerf
