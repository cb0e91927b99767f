#pragma once

#include "numerics/linear_algebra.hpp"

#include <cstdint>

namespace kerf {

/// A simple admittance. Each is passive, and so is any sum of them.
struct Branch {
  enum class Kind : std::uint8_t { resistor, low_pass, high_pass, resonator };

  Kind kind = Kind::resistor;
  double weight = 1;
  double rate = 1;
  double series = 1; ///< A resonator's two rates of loss.
  double shunt = 1;

  /// At values of Laplace's variable.
  [[nodiscard]] Eigen::ArrayXcd at(const Eigen::ArrayXcd& s) const;
};

struct BranchFit {
  std::vector<Branch> branches;
  double error = 0; ///< The largest of the reflection.
};

/// Adds the branch that helps most and then adjusts all, until the fit is good. No rate is above
/// `fastest`.
BranchFit fit_branches(const Eigen::ArrayXcd& s, const Eigen::ArrayXcd& admittance, double fastest);

} // namespace kerf
