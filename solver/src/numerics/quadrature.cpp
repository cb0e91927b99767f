#include "numerics/quadrature.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kerf {

UnitSquare UnitSquare::around(std::span<const Vector> points) {
  const auto [left, right] = std::ranges::minmax(points, {}, &Vector::x);
  const auto [bottom, top] = std::ranges::minmax(points, {}, &Vector::y);
  const auto scale = [](double width) { return width > 0 ? 2 / width : 0; };
  return {{(left.x + right.x) / 2, (bottom.y + top.y) / 2},
          {scale(right.x - left.x), scale(top.y - bottom.y)}};
}

LineRule gauss_rule(int count) {
  // Golub and Welsch: the points are the eigenvalues of the Legendre recurrence.
  Matrix recurrence = Matrix::Zero(count, count);
  for (int k = 1; k < count; ++k) {
    recurrence(k, k - 1) = recurrence(k - 1, k) = k / std::sqrt(4.0 * k * k - 1);
  }
  const Spectrum spectrum = symmetric_spectrum(recurrence);
  const Column points = (spectrum.values - spectrum.values.reverse()) / 4;
  const Column halves = spectrum.vectors.row(0).transpose().cwiseAbs2();
  const Column weights = halves + halves.reverse();
  return {points.array() + 0.5, weights / weights.sum()};
}

CellRule rectangle_rule(Vector size, const LineRule& line) {
  CellRule rule{{}, (line.weights * line.weights.transpose()).reshaped()};
  for (const double y : line.points) {
    for (const double x : line.points) {
      rule.points.push_back({x * size.x, y * size.y});
    }
  }
  return rule;
}

CellRule tile_rule(std::span<const Tile> tiles, const LineRule& line) {
  const CellRule square = rectangle_rule({1, 1}, line);
  CellRule rule{{}, Column(std::ssize(tiles) * square.weights.size())};
  for (const auto& [corners, share] : tiles) {
    for (Eigen::Index k = 0; k < square.weights.size(); ++k) {
      const auto [outward, sideways] = square.points[k]; // the square, collapsed at one corner
      rule.weights(std::ssize(rule.points)) = 2 * outward * share * square.weights(k);
      rule.points.push_back(corners[0] + outward * ((corners[1] - corners[0]) +
                                                    sideways * (corners[2] - corners[1])));
    }
  }
  return rule;
}

Skeleton all_points(Eigen::Index count) {
  Skeleton all{std::vector<Eigen::Index>(count), Matrix::Identity(count, count)};
  std::iota(all.columns.begin(), all.columns.end(), 0);
  return all;
}

Skeleton sample_points(std::span<const Vector> points, int degree) {
  const Eigen::Index count = std::ssize(points);
  const Eigen::Index polynomials = mode_count(degree);
  if (count <= 2 * polynomials) {
    return all_points(count);
  }
  const UnitSquare square = UnitSquare::around(points);
  Matrix values(polynomials, count);
  for (Eigen::Index k = 0; k < count; ++k) {
    const Vector unit = square.map(points[k]);
    for (int i = 0; i <= degree; ++i) {
      for (int j = 0; i + j <= degree; ++j) {
        values(mode_index(i, j), k) = std::pow(unit.x, i) * std::pow(unit.y, j);
      }
    }
  }
  return column_skeleton(values);
}

} // namespace kerf
