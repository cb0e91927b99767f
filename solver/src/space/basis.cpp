#include "space/basis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

using Powers = std::array<double, max_degree + 1>;

using Monomials = Eigen::Matrix<double, max_modes, 1>;

Powers powers_of(double x) { return {1, x, x * x, x * x * x}; }
Powers slopes_of(double x) { return {0, 1, 2 * x, 3 * x * x}; }

Monomials products(const Powers& first, const Powers& second) {
  Monomials monomials;
  for (int i = 0; i <= max_degree; ++i) {
    for (int j = 0; i + j <= max_degree; ++j) {
      monomials(mode_index(i, j)) = first[i] * second[j];
    }
  }
  return monomials;
}

} // namespace

Matrix legendre_values(const LineRule& rule, bool backwards) {
  Matrix values(rule.points.size(), rule.points.size());
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    const auto mode = static_cast<unsigned>(k / values.rows());
    const double place = 2 * rule.points(k % values.rows()) - 1;
    values(k) = legendre_ends[mode] * std::legendre(mode, backwards ? -place : place);
  }
  return values;
}

Basis::Basis(int degree) : degree_(degree), square_{{}, {}} {
  from_monomials_.setZero();
  from_monomials_(0, 0) = 1;
}

Basis::Basis(int degree, const CellRule& rule) : Basis(degree) {
  constexpr double vanishing = 1e-7;
  square_ = UnitSquare::around(rule.points);
  from_monomials_.diagonal().head(size()).setOnes();
  Matrix weighted(rule.weights.size(), size());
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
    const double left = weighted.col(mode).norm();
    const double factor = left > vanishing ? 1 / left : 0;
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

double Basis::condition() const {
  return from_monomials_.diagonal().head(size()).all() ? from_monomials_.cwiseAbs().maxCoeff()
                                                       : std::numeric_limits<double>::infinity();
}

Modes Basis::values(Vector point) const {
  if (degree_ == 0) {
    return Modes::Ones(1);
  }
  const auto [x, y] = square_.map(point);
  const Monomials all = from_monomials_.lazyProduct(products(powers_of(x), powers_of(y)));
  return all.head(size());
}

Modes Basis::slopes(Vector point, Vector direction) const {
  const auto [x, y] = square_.map(point);
  const Monomials slopes = direction.x * square_.scale.x * products(slopes_of(x), powers_of(y)) +
                           direction.y * square_.scale.y * products(powers_of(x), slopes_of(y));
  const Monomials all = from_monomials_.lazyProduct(slopes);
  return all.head(size());
}

} // namespace kerf
