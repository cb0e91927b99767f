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
  double error = 0;      ///< The largest of the reflection.
  double mean_error = 0; ///< Over all samples, trusted or not.
};

struct FitTarget {
  Eigen::ArrayXcd s, admittance;
  Eigen::ArrayXd trust; ///< The weight of each sample. Those below one do not count in the error.
  double fastest = 0;   ///< No rate is above it.
  /// The fit keeps just under this rate at which the wall trades energy with the fluid.
  double fastest_trade = 0;
};

/// Adds the branch that helps most and then adjusts all, until the fit is good.
BranchFit fit_branches(const FitTarget& target);

} // namespace kerf
