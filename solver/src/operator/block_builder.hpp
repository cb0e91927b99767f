#pragma once

#include "numerics/linear_algebra.hpp"
#include "numerics/sparse.hpp"
#include "operator/block_rows.hpp"

#include <map>
#include <unordered_map>

namespace kerf {

/// Fills a BlockRows row by row.
class BlockRowsBuilder {
public:
  BlockRowsBuilder(BlockRows& target, std::size_t modes) : target_(target) { target.modes = modes; }

  void add(const Matrix& block, std::size_t column,
           std::size_t reference = BlockRows::no_reference);
  /// The only term of its row.
  void add_diagonal(const Column& diagonal, std::size_t column);
  /// If all that the next rows take from another cell is one wave in two components, adds that and
  /// returns true. `column` and `reference` are those of the first component.
  bool add_if_one_wave(const Matrix& rows, std::size_t column, std::size_t reference);
  void end_row();

private:
  /// The block's number and sign.
  std::pair<std::uint32_t, float> stored(const Matrix& block);

  BlockRows& target_;
  std::size_t count_ = 0;
  std::unordered_map<std::uint64_t, std::uint32_t> by_hash_;
  std::multimap<std::size_t, BlockRows::WaveTerm> waiting_; ///< By the row that will list them.
};

/// The blocks as single entries, with their references spelled out.
SparseRows spelled_out(const BlockRows& blocks, std::size_t columns);

} // namespace kerf
