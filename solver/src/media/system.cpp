// H u_t + A u_x + B u_y = f. Its walls are inferred from the pattern of A and B.

#include "media/constant_system.hpp"

#include <kerf/solver/problem.hpp>

#include <fmt/format.h>

#include <cmath>
#include <string_view>

namespace kerf {
namespace {

using Part = ProblemError::Part;

void check_matrix(const Matrix& matrix, Eigen::Index size, std::string_view name, Part part) {
  if (matrix.rows() != size || matrix.cols() != size) {
    throw ProblemError(part, fmt::format("{} is {} by {}, but must be {} by {}", name,
                                         matrix.rows(), matrix.cols(), size, size));
  }
  if (!matrix.allFinite()) {
    throw ProblemError(part, fmt::format("{} has an entry that is not finite", name));
  }
  const double round_off = 1e-14 * largest_entry(matrix);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = i + 1; j < size; ++j) {
      if (std::abs(matrix(i, j) - matrix(j, i)) > round_off) {
        throw ProblemError(
            part, fmt::format("{} is not symmetric: row {}, column {} is {} but row {}, column {} "
                              "is {}",
                              name, i + 1, j + 1, matrix(i, j), j + 1, i + 1, matrix(j, i)));
      }
    }
  }
}

/// Signs that flip along every positive entry, if there are such. For those of |A| + |B|, J C J =
/// −C.
std::optional<Matrix> sign_mirror(const Matrix& coupling, const Matrix& h) {
  const Eigen::Index size = coupling.rows();
  Column signs = Column::Zero(size);
  for (Eigen::Index seed = 0; seed < size; ++seed) { // each coupled set starts with +1
    signs(seed) = signs(seed) == 0 ? 1 : signs(seed);
    for (Eigen::Index visit = 0; visit < size * size; ++visit) {
      const Eigen::Index i = visit % size;
      if (const double pull = signs(i) == 0 ? coupling.row(i).dot(signs) : 0; pull != 0) {
        signs(i) = -std::copysign(1.0, pull);
      }
    }
  }
  const Matrix mirror = signs.asDiagonal();
  const bool valid = mirror * coupling * mirror == -coupling && mirror * h * mirror == h;
  return valid && largest_entry(coupling) > 0 ? std::optional(mirror) : std::nullopt;
}

} // namespace

ConstantSystem constant_system(const System& system) {
  const Eigen::Index size = system.a.rows();
  if (size < 1 || size > max_components) {
    throw ProblemError(Part::matrix_a, fmt::format("A has {} rows; a system has 1 to {} unknowns",
                                                   size, max_components));
  }
  if (!system.names.empty() && std::ssize(system.names) != size) {
    throw ProblemError(Part::equation, fmt::format("there are {} names for {} unknowns",
                                                   system.names.size(), size));
  }
  const Matrix h = system.h.size() == 0 ? Matrix::Identity(size, size) : system.h;
  check_matrix(system.a, size, "A", Part::matrix_a);
  check_matrix(system.b, size, "B", Part::matrix_b);
  check_matrix(h, size, "H", Part::matrix_h);
  const auto factor = cholesky_factor(h);
  if (!factor) {
    throw ProblemError(Part::matrix_h, "H is not positive definite");
  }

  ConstantSystem result;
  const auto change_variables = [&](const Matrix& to_working, const Matrix& from_working) {
    const auto congruent = [&](const Matrix& matrix) -> Matrix {
      const Matrix changed = from_working.transpose() * matrix * from_working;
      return (changed + changed.transpose()) / 2;
    };
    result.a = congruent(system.a);
    result.b = congruent(system.b);
    result.variables = {to_working, from_working, from_working.transpose()};
  };
  change_variables(factor->transpose(), inverse(factor->transpose()));
  if (const auto waves = common_eigenvectors(result.a, result.b)) {
    change_variables(waves->transpose() * result.variables.to_working,
                     result.variables.from_working * *waves);
    result.a = Matrix(result.a.diagonal().asDiagonal());
    result.b = Matrix(result.b.diagonal().asDiagonal());
    result.commuting = true;
  }
  result.mirror = sign_mirror(system.a.cwiseAbs() + system.b.cwiseAbs(), h);
  if (result.mirror && result.commuting) { // else it commutes with the change of variables
    result.mirror = result.variables.to_working * *result.mirror * result.variables.from_working;
  }
  return result;
}

std::optional<Matrix> ConstantSystem::mirror_across(Vector normal, double negligible) const {
  const Matrix& to_working = variables.to_working;
  const Matrix h = to_working.transpose() * to_working;
  const Column scales = h.diagonal().cwiseSqrt().cwiseInverse();
  const auto pattern = [&](const Matrix& matrix, double least) -> Matrix {
    return ((scales.asDiagonal() * matrix * scales.asDiagonal()).array().abs() > least)
        .cast<double>();
  };
  const auto signs = sign_mirror(
      pattern(to_working.transpose() * across(normal) * to_working, negligible), pattern(h, 1e-13));
  return signs ? std::optional<Matrix>(to_working * *signs * variables.from_working) : std::nullopt;
}

} // namespace kerf
