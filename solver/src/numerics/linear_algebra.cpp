#include "numerics/linear_algebra.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

double largest_off_diagonal(Matrix matrix) {
  matrix.diagonal().setZero();
  return largest_entry(matrix);
}

/// One Jacobi sweep that shrinks the off-diagonal entries of both matrices. Unlike sorting the
/// eigenvalues of one into groups, it needs no decision on which of them are equal.
void joint_jacobi_sweep(Matrix& a, Matrix& b, Matrix& vectors) {
  for (Eigen::Index p = 0; p < a.rows(); ++p) {
    for (Eigen::Index q = p + 1; q < a.rows(); ++q) {
      const Eigen::Vector2d gaps(a(p, p) - a(q, q), b(p, p) - b(q, q));
      const Eigen::Vector2d couplings(2 * a(p, q), 2 * b(p, q));
      const double angle =
          std::atan2(2 * gaps.dot(couplings), gaps.squaredNorm() - couplings.squaredNorm()) / 4;
      const Eigen::JacobiRotation<double> rotation(std::cos(angle), -std::sin(angle));
      for (Matrix* matrix : {&a, &b}) {
        matrix->applyOnTheLeft(p, q, rotation.transpose());
        matrix->applyOnTheRight(p, q, rotation);
      }
      vectors.applyOnTheRight(p, q, rotation);
    }
  }
}

} // namespace

Matrix Spectrum::with_values(const Column& others) const {
  return vectors * others.asDiagonal() * vectors.transpose();
}

bool is_diagonal(const Matrix& matrix) { return matrix.isDiagonal(0); }

double largest_entry(const Matrix& matrix) { return matrix.cwiseAbs().maxCoeff(); }

Matrix without_noise(const Matrix& matrix) {
  return (matrix.array().abs() > 1e-15 * largest_entry(matrix)).select(matrix, 0);
}

Column inverse_or_zero(const Column& values) {
  return (values.array() > 0).select(values.cwiseInverse(), 0);
}

Spectrum symmetric_spectrum(const Matrix& matrix) {
  if (is_diagonal(matrix)) {
    return {matrix.diagonal(), Matrix::Identity(matrix.rows(), matrix.rows())};
  }
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

double symmetric_norm(const Matrix& matrix) {
  return largest_entry(
      Eigen::SelfAdjointEigenSolver<Matrix>(matrix, Eigen::EigenvaluesOnly).eigenvalues());
}

Eigen::VectorXcd eigenvalues(const Eigen::MatrixXcd& matrix) {
  return Eigen::ComplexEigenSolver<Eigen::MatrixXcd>(matrix, false).eigenvalues();
}

std::complex<double> eigenvalue_near(const Eigen::MatrixXcd& matrix, std::complex<double> guess,
                                     Eigen::VectorXcd vector) {
  constexpr int iterations = 4;
  Eigen::MatrixXcd shifted = matrix;
  shifted.diagonal().array() -= guess + 1e-12 * matrix.cwiseAbs().maxCoeff(); // it may be exact
  const Eigen::PartialPivLU<Eigen::MatrixXcd> factors(shifted);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    vector = factors.solve(vector.normalized());
  }
  return vector.dot(matrix * vector) / vector.squaredNorm();
}

std::optional<Matrix> common_eigenvectors(const Matrix& a, const Matrix& b) {
  constexpr double tolerance = 1e-13;
  constexpr double any_mixture = 0.7548776662466927;
  constexpr int sweeps = 4;
  if (is_diagonal(a) && is_diagonal(b)) {
    return Matrix::Identity(a.rows(), a.rows());
  }
  const double scale = std::max(largest_entry(a), largest_entry(b));
  Matrix vectors = symmetric_spectrum(a + any_mixture * b).vectors;
  Matrix rotated_a = vectors.transpose() * a * vectors / scale;
  Matrix rotated_b = vectors.transpose() * b * vectors / scale;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    joint_jacobi_sweep(rotated_a, rotated_b, vectors);
  }
  if (std::max(largest_off_diagonal(rotated_a), largest_off_diagonal(rotated_b)) > tolerance) {
    return std::nullopt;
  }
  return vectors;
}

std::optional<Matrix> cholesky_factor(const Matrix& matrix) {
  const Eigen::LLT<Matrix> factors(matrix);
  if (factors.info() != Eigen::Success) {
    return std::nullopt;
  }
  return Matrix(factors.matrixL());
}

Matrix inverse(const Matrix& matrix) { return matrix.partialPivLu().inverse(); }

Column least_squares(const Matrix& matrix, const Column& target) {
  return Eigen::ColPivHouseholderQR<Matrix>(matrix).solve(target);
}

void add_product(Matrix& target, const Matrix& components, const Matrix& modes) {
  if (target.size() == 0) {
    target.setZero(components.rows() * modes.rows(), components.cols() * modes.cols());
  }
  for (Eigen::Index a = 0; a < components.rows(); ++a) {
    for (Eigen::Index b = 0; b < components.cols(); ++b) {
      if (components(a, b) != 0) {
        target.block(a * modes.rows(), b * modes.cols(), modes.rows(), modes.cols()) +=
            components(a, b) * modes;
      }
    }
  }
}

Skeleton column_skeleton(const Matrix& matrix) {
  constexpr double negligible = 1e-13;
  Eigen::ColPivHouseholderQR<Matrix> factors(matrix);
  factors.setThreshold(negligible);
  const Eigen::Index rank = factors.rank();
  const Matrix upper = factors.matrixR().topRows(rank).triangularView<Eigen::Upper>();
  const Matrix pivoted = upper.leftCols(rank).triangularView<Eigen::Upper>().solve(upper);
  const auto& order = factors.colsPermutation().indices();
  return {{order.data(), order.data() + rank}, pivoted * factors.colsPermutation().transpose()};
}

} // namespace kerf
