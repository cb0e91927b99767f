#include "space/basis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

using Powers = std::array<double, max_degree + 1>;

Powers powers_or_slopes(double x, int derivative) {
  return derivative == 0 ? Powers{1, x, x * x, x * x * x} : Powers{0, 1, 2 * x, 3 * x * x};
}

} // namespace

UnitSquare UnitSquare::around(std::span<const Vector> points) {
  const auto [left, right] = std::ranges::minmax(points, {}, &Vector::x);
  const auto [bottom, top] = std::ranges::minmax(points, {}, &Vector::y);
  const auto scale = [](double width) { return width > 0 ? 2 / width : 0; };
  return {{(left.x + right.x) / 2, (bottom.y + top.y) / 2},
          {scale(right.x - left.x), scale(top.y - bottom.y)}};
}

Basis::Basis(int degree)
    : degree_(degree), square_{{}, {}},
      from_monomials_(Matrix::Zero(mode_count(degree), mode_count(degree))) {
  from_monomials_(0, 0) = 1;
}

Basis::Basis(int degree, const CellRule& rule)
    : degree_(degree), square_(UnitSquare::around(rule.points)),
      from_monomials_(Matrix::Identity(mode_count(degree), mode_count(degree))) {
  constexpr double vanishing = 1e-7;
  Matrix weighted(rule.weights.size(), from_monomials_.rows());
  for (Eigen::Index k = 0; k < weighted.rows(); ++k) {
    weighted.row(k) = std::sqrt(rule.weights(k)) * values(rule.points[k]).transpose();
  }
  for (Eigen::Index mode = 1; mode < weighted.cols(); ++mode) {
    for (int pass = 0; pass < 2; ++pass) { // Gram-Schmidt is accurate when done twice
      for (Eigen::Index earlier = 0; earlier < mode; ++earlier) {
        const double overlap = weighted.col(earlier).dot(weighted.col(mode));
        weighted.col(mode) -= overlap * weighted.col(earlier);
        from_monomials_.row(mode) -= overlap * from_monomials_.row(earlier);
      }
    }
    const double size = weighted.col(mode).norm();
    const double factor = size > vanishing ? 1 / size : 0;
    weighted.col(mode) *= factor;
    from_monomials_.row(mode) *= factor;
  }
}

Basis Basis::of_rectangle(int degree, Vector size) {
  constexpr std::array<Powers, max_degree + 1> legendre{
      {{1, 0, 0, 0}, {0, 1, 0, 0}, {-0.5, 0, 1.5, 0}, {0, -1.5, 0, 2.5}}};
  Basis basis(degree);
  basis.square_ = {0.5 * size, {2 / size.x, 2 / size.y}};
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; i + j <= degree; ++j) {
      for (int k = 0; k <= i; ++k) {
        for (int l = 0; l <= j; ++l) {
          basis.from_monomials_(mode_index(i, j), mode_index(k, l)) =
              std::sqrt((2 * i + 1) * (2 * j + 1)) * legendre[i][k] * legendre[j][l];
        }
      }
    }
  }
  return basis;
}

Modes Basis::slopes(Vector point, Vector direction) const {
  return direction.x * square_.scale.x * derivatives(point, 1, 0) +
         direction.y * square_.scale.y * derivatives(point, 0, 1);
}

Modes Basis::derivatives(Vector point, int along_first, int along_second) const {
  const Vector unit = square_.map(point);
  const Powers first = powers_or_slopes(unit.x, along_first);
  const Powers second = powers_or_slopes(unit.y, along_second);
  Modes monomials(from_monomials_.cols());
  for (int i = 0; i <= degree_; ++i) {
    for (int j = 0; i + j <= degree_; ++j) {
      monomials(mode_index(i, j)) = first[i] * second[j];
    }
  }
  return from_monomials_.lazyProduct(monomials);
}

} // namespace kerf
