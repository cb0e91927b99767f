#include "numerics/nonnegative.hpp"

#include <algorithm>

namespace kerf {

Column nonnegative_fit(const Matrix& columns, const Column& target,
                       const std::function<bool(const Column&)>& is_enough) {
  constexpr int most_rounds = 300;
  const Column per_length = inverse_or_zero(columns.colwise().norm());
  Column solution = Column::Zero(columns.cols());
  std::vector<Eigen::Index> used;
  for (int round = 0; round < most_rounds && !is_enough(solution); ++round) {
    Column pull = per_length.cwiseProduct(columns.transpose() * (target - columns * solution));
    pull(used).setZero();
    Eigen::Index best = 0;
    if (pull.maxCoeff(&best) <= 1e-12 * target.norm()) {
      break;
    }
    used.push_back(best);
    for (double step = 0; step < 1 && !used.empty();) { // as far as all stay positive
      const Column old = solution(used);
      const Column wanted = per_length(used).cwiseProduct(
          least_squares(columns(Eigen::all, used) * per_length(used).asDiagonal(), target));
      const Column reach =
          (wanted.array() > 0).select(1, old.array() / (old - wanted).array().max(1e-300));
      Eigen::Index first_out = 0;
      step = reach.minCoeff(&first_out);
      solution(used) = old + step * (wanted - old);
      solution(used[first_out]) = step < 1 ? 0 : solution(used[first_out]);
      std::erase_if(used, [&](Eigen::Index column) { return solution(column) <= 0; });
    }
  }
  return solution.cwiseMax(0);
}

} // namespace kerf
