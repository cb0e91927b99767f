#include "media/branch_fit.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace kerf {
namespace {

using Values = Eigen::ArrayXcd;

// They are adjusted by factors, so they stay positive.
constexpr std::array branch_numbers{&Branch::weight, &Branch::rate, &Branch::series,
                                    &Branch::shunt};

Column stacked(const Values& values) {
  Column parts(2 * values.size());
  parts << values.real().matrix(), values.imag().matrix();
  return parts;
}

std::vector<Branch> starting_branches(double slowest, double fastest) {
  using enum Branch::Kind;
  std::vector<Branch> all{{}};
  for (double rate = fastest; rate > slowest / 4; rate /= 1.5) {
    all.insert(all.end(), {{low_pass, 1, rate}, {high_pass, 1, rate}});
  }
  for (double rate = fastest; rate > slowest; rate /= 1.12) {
    all.insert(all.end(), {{resonator, 1, rate, rate / 10, rate / 50},
                           {resonator, 1, rate, rate / 2, rate / 50},
                           {resonator, 1, rate, rate / 50, 0.4 * rate}});
  }
  return all;
}

class BranchFitter {
public:
  explicit BranchFitter(const FitTarget& target)
      : s_(target.s), wanted_(1.0 / (1.0 + target.admittance)), trust_(target.trust),
        fastest_(target.fastest), fastest_trade_(target.fastest_trade),
        candidates_(starting_branches(s_.abs().minCoeff(), fastest_)) {}

  [[nodiscard]] Values misfit(std::span<const Branch> branches) const {
    return 2.0 * trust_ * (wanted_ - share(branches));
  }

  [[nodiscard]] double error(std::span<const Branch> branches) const {
    return (trust_ < 1).select(0, misfit(branches).abs()).maxCoeff();
  }

  /// By how much the trade is too fast, as a share.
  [[nodiscard]] double excess(std::span<const Branch> branches) const {
    using enum Branch::Kind;
    double direct = 1;
    double coupling = 0;
    for (const Branch& branch : branches) {
      direct += branch.kind == resistor || branch.kind == high_pass ? branch.weight : 0;
      coupling += branch.kind == resistor ? 0 : branch.weight * branch.rate;
    }
    return 2 * coupling / (direct * direct * fastest_trade_) - 1;
  }

  /// The one that does most beyond what new weights for the others could do.
  [[nodiscard]] Branch best_addition(std::span<const Branch> branches) const {
    const Values gain = -2.0 * trust_ * share(branches) * wanted_;
    const auto effects = [&](std::span<const Branch> some) {
      Matrix columns(2 * s_.size(), std::ssize(some));
      for (Eigen::Index k = 0; k < columns.cols(); ++k) {
        columns.col(k) = stacked(gain * some[k].at(s_));
      }
      return columns;
    };
    const Matrix all = effects(candidates_);
    Matrix fresh = all;
    if (!branches.empty()) {
      const Matrix known = effects(branches).colwise().normalized();
      const Matrix gram =
          known.transpose() * known + 1e-10 * Matrix::Identity(known.cols(), known.cols());
      fresh -= known * (inverse(gram) * (known.transpose() * all));
    }
    const Column left = stacked(misfit(branches));
    const Column sizes =
        (fresh.colwise().squaredNorm() + 1e-4 * all.colwise().squaredNorm()).cwiseSqrt();
    Eigen::Index best = 0;
    (fresh.transpose() * left).cwiseQuotient(sizes).maxCoeff(&best);
    Branch chosen = candidates_[best];
    const double size = all.col(best).norm();
    chosen.weight =
        std::max({1e-9, 0.5 * all.col(best).dot(left) / size / size, 0.05 * left.norm() / size});
    return chosen;
  }

  /// By Levenberg and Marquardt's method.
  void adjust(std::vector<Branch>& branches) const {
    constexpr int most_trials = 60;
    double caution = 0.01;
    for (int trials = 0; trials < most_trials;) {
      const Column left = residual(branches);
      const Matrix slopes = slopes_of(branches, left);
      const Matrix gram = slopes.transpose() * slopes;
      const Matrix floor =
          (left.squaredNorm() + 1e-12) * Matrix::Identity(gram.rows(), gram.cols());
      for (; ++trials < most_trials; caution *= 8) {
        std::vector<Branch> moved = branches;
        const Column step = inverse(gram + caution * floor) * (slopes.transpose() * left);
        for (Eigen::Index k = 0; k < step.size(); ++k) {
          double& number = moved[k / 4].*branch_numbers[k % 4];
          number = std::min(number * std::exp(std::clamp(step(k), -1.0, 1.0)),
                            k % 4 == 0 ? 1e6 : fastest_);
        }
        if (residual(moved).norm() < left.norm()) {
          branches = moved;
          caution /= 4;
          break;
        }
      }
    }
  }

private:
  static constexpr double margin = 0.03;

  [[nodiscard]] double penalty(std::span<const Branch> branches) const {
    return std::max(0.0, excess(branches) + margin) * 10;
  }

  [[nodiscard]] Column residual(std::span<const Branch> branches) const {
    Column all(2 * s_.size() + 1);
    all << stacked(misfit(branches)), -penalty(branches);
    return all;
  }

  /// Half of one plus the reflection.
  [[nodiscard]] Values share(std::span<const Branch> branches) const {
    Values sum = Values::Ones(s_.size());
    for (const Branch& branch : branches) {
      sum += branch.at(s_);
    }
    return sum.inverse();
  }

  /// Of the reflection, by the logarithm of each number. One that presses on its limit has none.
  [[nodiscard]] Matrix slopes_of(std::span<const Branch> branches, const Column& left) const {
    constexpr double nudge = 1e-6;
    const Values gain = -2 / nudge * trust_ * share(branches).square();
    std::vector<Branch> all(branches.begin(), branches.end());
    Matrix slopes(left.size(), 4 * std::ssize(branches));
    for (Eigen::Index k = 0; const Branch& branch : branches) {
      const Values before = branch.at(s_);
      for (const auto number : branch_numbers) {
        Branch& nudged = all[k / 4];
        nudged.*number *= 1 + nudge;
        Column slope(left.size());
        slope << stacked(gain * (nudged.at(s_) - before)),
            (penalty(all) - penalty(branches)) / nudge;
        nudged = branch;
        const bool is_held =
            number != &Branch::weight && branch.*number >= fastest_ && slope.dot(left) > 0;
        slopes.col(k++) = (is_held ? 0 : 1) * slope;
      }
    }
    return slopes;
  }

  Values s_, wanted_;
  Eigen::ArrayXd trust_;
  double fastest_, fastest_trade_;
  std::vector<Branch> candidates_;
};

} // namespace

Values Branch::at(const Values& s) const {
  const auto over = [](const Values& top,
                       const Values& bottom) -> Values { // faster than a division
    return top * bottom.conjugate() * bottom.abs2().inverse();
  };
  switch (kind) {
  case Kind::resistor:
    return Values::Constant(s.size(), weight);
  case Kind::low_pass:
    return over(Values::Constant(s.size(), weight * rate), s + rate);
  case Kind::high_pass:
    return over(weight * s, s + rate);
  case Kind::resonator:
    break;
  }
  return over(weight * rate * (s + shunt), (s + series) * (s + shunt) + rate * rate);
}

BranchFit fit_branches(const FitTarget& target) {
  constexpr double good = 1.5e-3;
  constexpr std::size_t most_branches = 12;
  const BranchFitter fitter(target);
  BranchFit best{{}, fitter.error({})};
  for (std::vector<Branch> branches; best.error > good && branches.size() < most_branches;) {
    branches.push_back(fitter.best_addition(branches));
    fitter.adjust(branches);
    if (const double error = fitter.error(branches);
        error < 0.97 * best.error && fitter.excess(branches) <= 0) {
      best = {branches, error};
    }
  }
  best.mean_error = (fitter.misfit(best.branches).abs() / target.trust).mean();
  return best;
}

} // namespace kerf
