#include "numerics/moment_fit.hpp"

#include "numerics/modes.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <array>
#include <numbers>

namespace kerf {
namespace {

constexpr int most_powers = 9;
using Chebyshev = Eigen::Matrix<double, most_powers, 1>;

Chebyshev chebyshev(double x) {
  Chebyshev values;
  values.head<2>() << 1, x;
  for (int k = 2; k < most_powers; ++k) {
    values(k) = 2 * x * values(k - 1) - values(k - 2);
  }
  return values;
}

/// The products of a total degree, from a table of all.
template <class Table> Column up_to(int degree, const Table& products) {
  Column list(mode_count(degree));
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; i + j <= degree; ++j) {
      list(mode_index(i, j)) = products(i, j);
    }
  }
  return list;
}

/// Two points go at once, as the recurrences would otherwise wait for each step.
Column moments_of(const CellRule& rule, const UnitSquare& square, int degree) {
  using Pair = Eigen::Array2d;
  const auto powers = [](const Pair& x, const Pair& scale) {
    std::array<Pair, most_powers> values{scale, scale * x};
    for (int k = 2; k < most_powers; ++k) {
      values[k] = 2 * x * values[k - 1] - values[k - 2];
    }
    return values;
  };
  std::array<std::array<Pair, most_powers>, most_powers> sums;
  std::ranges::for_each(sums, [](auto& row) { row.fill(Pair::Zero()); });
  for (Eigen::Index k = 0; k < rule.weights.size(); k += 2) {
    const Eigen::Index next = std::min(k + 1, rule.weights.size() - 1);
    const Vector one = square.map(rule.points[k]);
    const Vector other = square.map(rule.points[next]);
    const auto along_x =
        powers({one.x, other.x}, {rule.weights(k), next > k ? rule.weights(next) : 0});
    const auto along_y = powers({one.y, other.y}, Pair::Ones());
#pragma GCC unroll 9
    for (int i = 0; i < most_powers; ++i) {
#pragma GCC unroll 9
      for (int j = 0; j < most_powers - i; ++j) {
        sums[i][j] += along_x[i] * along_y[j];
      }
    }
  }
  return up_to(degree, [&](int i, int j) { return sums[i][j].sum(); });
}

/// Points all over the tiles and close to their sides, with rough weights. Those of a fan's own
/// rules would lie on a few arcs.
CellRule scattered_over(std::span<const Tile> tiles) {
  constexpr double count = 1500;
  std::vector<Vector> points;
  std::vector<double> weights;
  for (const auto& [corners, share] : tiles) {
    const int here = static_cast<int>(count * share) + 1;
    for (int k = 0; k < here; ++k) {
      const auto index = static_cast<double>(points.size() + 1);
      const auto eased = [](double turns) { // a place in [0, 1], and its density's inverse
        const double x = turns - std::floor(turns);
        return std::pair{x * x * (3 - 2 * x), 6 * x * (1 - x)};
      };
      const auto [outward, outward_weight] = eased(index * 0.7548776662466927);
      const auto [sideways, sideways_weight] = eased(index * 0.5698402909980532);
      points.push_back(corners[0] + outward * ((corners[1] - corners[0]) +
                                               sideways * (corners[2] - corners[1])));
      weights.push_back(2 * outward * outward_weight * sideways_weight * share / here);
    }
  }
  return {points, Eigen::Map<Column>(weights.data(), std::ssize(weights))};
}

/// One point for each box of a lattice that is finer towards the edges, with the weight of all in
/// it. It is drawn by weight, in a fixed sequence.
CellRule one_per_box(const CellRule& fine, const UnitSquare& square, int boxes) {
  constexpr int table_size = 256;
  std::array<int, table_size + 1> box_at{};
  for (int k = 0; k <= table_size; ++k) {
    box_at[k] = std::min(boxes - 1, static_cast<int>(boxes * std::acos(1 - 2.0 * k / table_size) /
                                                     std::numbers::pi));
  }
  struct Choice {
    Vector point;
    double weight = 0;
  };
  std::vector<Choice> choices(static_cast<std::size_t>(boxes) * boxes);
  for (Eigen::Index k = 0; k < fine.weights.size(); ++k) {
    const Vector unit = square.map(fine.points[k]);
    const auto box = [&](double x) {
      return box_at[std::clamp(static_cast<int>((x + 1) * table_size / 2), 0, table_size)];
    };
    Choice& choice = choices[box(unit.x) * boxes + box(unit.y)];
    choice.weight += fine.weights(k);
    const double turns = static_cast<double>(k) * 0.618;
    if (fine.weights(k) > choice.weight * (turns - std::floor(turns))) {
      choice.point = fine.points[k];
    }
  }
  std::erase_if(choices, [](const Choice& choice) { return choice.weight <= 0; });
  CellRule coarse{{}, Column(choices.size())};
  for (const Choice& choice : choices) {
    coarse.weights(std::ssize(coarse.points)) = choice.weight;
    coarse.points.push_back(choice.point);
  }
  return coarse;
}

/// Changes the weights by the least shares that meet the moments, and gives up points whose weights
/// turn negative.
bool meet_moments(CellRule& rule, const UnitSquare& square, int degree, const Column& moments) {
  Matrix values(moments.size(), rule.weights.size());
  for (Eigen::Index k = 0; k < values.cols(); ++k) {
    const auto [x, y] = square.map(rule.points[k]);
    values.col(k) = up_to(degree, chebyshev(x).lazyProduct(chebyshev(y).transpose()));
  }
  while (values.cols() > values.rows()) {
    const Matrix weighted = values * rule.weights.asDiagonal();
    const Eigen::LDLT<Matrix> gram(weighted * values.transpose());
    Column weights = rule.weights;
    for (int refinement = 0; refinement < 3; ++refinement) {
      weights += weighted.transpose() * gram.solve(moments - values * weights);
    }
    if (weights.minCoeff() > 0) {
      rule.weights = weights;
      return largest_entry(moments - values * weights) <= 2e-15;
    }
    std::vector<Eigen::Index> kept;
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
      if (weights(k) > 0) {
        rule.points[kept.size()] = rule.points[k];
        kept.push_back(k);
      }
    }
    rule.points.resize(kept.size());
    rule.weights = rule.weights(kept).eval();
    values = values(Eigen::all, kept).eval();
  }
  return false;
}

} // namespace

std::optional<CellRule> fitted_rule(std::span<const Tile> tiles, const LineRule& line) {
  const int degree = 2 * static_cast<int>(line.points.size()) - 2;
  const CellRule candidates = scattered_over(tiles);
  const UnitSquare square = UnitSquare::around(candidates.points);
  const Column moments = moments_of(tile_rule(tiles, line), square, degree);
  for (const int boxes : {7 * degree / 4, 3 * degree}) {
    if (CellRule rule = one_per_box(candidates, square, boxes);
        meet_moments(rule, square, degree, moments)) {
      return rule;
    }
  }
  return std::nullopt;
}

} // namespace kerf
