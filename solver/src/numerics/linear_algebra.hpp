#pragma once

#include <Eigen/Core>

#include <cmath>
#include <optional>
#include <vector>

// Dense decompositions, in one source file because each is slow to compile.

namespace kerf {

using Matrix = Eigen::MatrixXd;
using Column = Eigen::VectorXd;

struct Spectrum {
  Column values;
  Matrix vectors; ///< Orthonormal columns.

  /// The matrix with the same eigenvectors and other eigenvalues.
  [[nodiscard]] Matrix with_values(const Column& others) const;
};

[[nodiscard]] bool is_diagonal(const Matrix& matrix);
[[nodiscard]] double largest_entry(const Matrix& matrix);
/// An eigensolver leaves rounding where a kernel could skip a zero.
[[nodiscard]] Matrix without_noise(const Matrix& matrix);
[[nodiscard]] Column inverse_or_zero(const Column& values);

/// Unlike std::max and std::min, these two keep a NaN on either side.
inline double larger(double a, double b) { return a < b || std::isnan(b) ? b : a; }
inline double smaller(double a, double b) { return b < a || std::isnan(b) ? b : a; }

/// Exact for a diagonal matrix, so that separate waves stay separate.
[[nodiscard]] Spectrum symmetric_spectrum(const Matrix& matrix);
[[nodiscard]] double symmetric_norm(const Matrix& matrix);
[[nodiscard]] Eigen::VectorXcd eigenvalues(const Eigen::MatrixXcd& matrix);
/// The eigenvalue near a guess, from a vector near its own.
[[nodiscard]] std::complex<double> eigenvalue_near(const Eigen::MatrixXcd& matrix,
                                                   std::complex<double> guess,
                                                   Eigen::VectorXcd vector);

/// Orthonormal eigenvectors of both symmetric matrices, if they commute.
[[nodiscard]] std::optional<Matrix> common_eigenvectors(const Matrix& a, const Matrix& b);

/// Lower triangular L with L Lᵀ = matrix, if that is positive definite.
[[nodiscard]] std::optional<Matrix> cholesky_factor(const Matrix& matrix);
[[nodiscard]] Matrix inverse(const Matrix& matrix);
[[nodiscard]] Column least_squares(const Matrix& matrix, const Column& target);
/// target += components ⊗ modes. An empty target starts at zero.
void add_product(Matrix& target, const Matrix& components, const Matrix& modes);

/// A few columns of a matrix, and the weights that make every column from them.
struct Skeleton {
  std::vector<Eigen::Index> columns;
  Matrix weights; ///< Chosen columns × all columns.
};

[[nodiscard]] Skeleton column_skeleton(const Matrix& matrix);

} // namespace kerf
