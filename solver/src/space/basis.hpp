#pragma once

#include "numerics/modes.hpp"
#include "numerics/quadrature.hpp"

#include <kerf/solver/problem.hpp>

#include <span>

namespace kerf {

inline constexpr int max_modes = mode_count(max_degree);

/// One number per mode, off the heap.
using Modes = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, max_modes, 1>;

/// Polynomials on one cell, in its own axes. They are orthogonal with mean square one, and the
/// first is the constant 1, so the first coefficient of a function is its mean.
class Basis {
public:
  /// Only the constant; the other modes are zero.
  explicit Basis(int degree);
  /// A mode that vanishes on the cell to seven digits, as xy does on a thin L, is left zero.
  Basis(int degree, const CellRule& rule);
  /// Products of Legendre polynomials on [0, size].
  static Basis of_rectangle(int degree, Vector size);

  [[nodiscard]] Eigen::Index size() const { return mode_count(degree_); }
  [[nodiscard]] Modes values(Vector point) const;
  /// The derivatives in a direction of the axes.
  [[nodiscard]] Modes slopes(Vector point, Vector direction) const;

  /// The most by which rounding grows in its values; infinite if a mode vanishes.
  [[nodiscard]] double condition() const;

private:
  int degree_;
  UnitSquare square_;
  /// Of fixed size, as it is applied at every point of every rule; zero beyond the degree.
  Eigen::Matrix<double, max_modes, max_modes> from_monomials_;
};

/// Points × the Legendre modes along a face, as many as the rule has points. They may run
/// backwards.
Matrix legendre_values(const LineRule& rule, bool backwards);

} // namespace kerf
