#include "operator/lane_pool.hpp"

#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <bit>

namespace kerf {

LaneTables::At narrow_place(std::size_t place) {
  if (place > std::numeric_limits<LaneTables::At>::max() / block_width) {
    throw ProblemError(ProblemError::Part::size,
                       "there are too many cut cells on one rank; use more ranks");
  }
  return static_cast<LaneTables::At>(place);
}

LaneTables::At LanePool::add(Pattern pattern, std::span<const Matrix> by_lane) {
  const Matrix& any = *std::ranges::max_element(by_lane, {}, &Matrix::size);
  std::vector<Lanes> added;
  std::uint64_t hash = 0;
  for (Eigen::Index column = 0; column < any.cols(); ++column) {
    for (Eigen::Index row = 0; std::cmp_less(row, stored_rows(pattern, any.rows(), column));
         ++row) {
      Lanes& lanes = added.emplace_back();
      for (std::size_t lane = 0; lane < by_lane.size(); ++lane) {
        lanes.values[lane] = by_lane[lane].size() > 0 ? by_lane[lane](row, column) : 0;
        hash = (std::rotl(hash, 23) ^ std::bit_cast<std::uint64_t>(lanes.values[lane])) *
               0x9e3779b97f4a7c15;
      }
    }
  }
  const auto [known, is_new] =
      by_hash_.try_emplace(hash + added.size(), narrow_place(tables_.numbers.size()));
  if (!is_new && known->second + added.size() <= tables_.numbers.size() &&
      std::ranges::equal(added, std::span(tables_.numbers).subspan(known->second, added.size()), {},
                         &Lanes::values, &Lanes::values)) {
    return known->second;
  }
  tables_.numbers.insert(tables_.numbers.end(), added.begin(), added.end());
  return narrow_place(tables_.numbers.size() - added.size());
}

LaneTables::Range LanePool::add_entries(Pattern pattern, Eigen::Index size,
                                        std::span<const Matrix> by_lane) {
  const LaneTables::At begin = narrow_place(tables_.entries.size());
  std::vector<Matrix> blocks(by_lane.size());
  for (std::size_t k = 0; k < tables_.components * tables_.components; ++k) {
    const auto row = static_cast<std::uint16_t>(k / tables_.components);
    const auto column = static_cast<std::uint16_t>(k % tables_.components);
    const auto block = [&](const Matrix& matrix) {
      return matrix.block(row * size, column * size, size, size);
    };
    if (std::ranges::any_of(by_lane, [&](const Matrix& matrix) {
          return matrix.size() > 0 && !block(matrix).isZero(0);
        })) {
      std::ranges::transform(by_lane, blocks.begin(), [&](const Matrix& matrix) {
        return matrix.size() > 0 ? Matrix(block(matrix)) : Matrix();
      });
      tables_.entries.push_back({row, column, add(pattern, blocks)});
    }
  }
  return {begin, narrow_place(tables_.entries.size())};
}

LaneTables::At LanePool::reserve(std::size_t count) {
  tables_.work_size += count;
  return narrow_place(tables_.work_size - count);
}

} // namespace kerf
