#pragma once

#include "numerics/linear_algebra.hpp"
#include "operator/lanes.hpp"

#include <unordered_map>

namespace kerf {

/// Throws ProblemError if it is too large.
LaneTables::At narrow_place(std::size_t place);

/// Fills LaneTables with a matrix for each lane. What repeats, as along the box, is stored once. An
/// empty matrix stands for zeros.
class LanePool {
public:
  explicit LanePool(LaneTables& tables) : tables_(tables) {}

  LaneTables::At add(Pattern pattern, std::span<const Matrix> by_lane);
  /// The blocks of a size that are not zero in all lanes.
  LaneTables::Range add_entries(Pattern pattern, Eigen::Index size,
                                std::span<const Matrix> by_lane);
  /// Room in the work space.
  LaneTables::At reserve(std::size_t count);

private:
  LaneTables& tables_;
  std::unordered_map<std::uint64_t, LaneTables::At> by_hash_;
};

} // namespace kerf
