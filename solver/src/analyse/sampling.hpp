#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// ∫ signal · exp(iωt) dt over some steps, from every step or from every few.
Eigen::VectorXcd transform_of(const std::function<double(double)>& signal,
                              std::span<const double> frequencies, double dt, std::int64_t steps,
                              std::int64_t stride = 1);

/// What a sample at a step adds to such a transform.
std::complex<double> sample_weight(double frequency, double dt, std::int64_t step,
                                   std::int64_t stride);

/// How often an analysis looks at the state. Both are powers of two.
struct Sampling {
  /// Throws ProblemError for an analysis that makes no sense.
  Sampling(const Discretization& discretization, bool starts_at_rest);

  std::int64_t for_waves = 1; ///< No wave that the grid carries is taken for one that is asked for.
  std::int64_t for_transforms = 1; ///< Nor is any part of the reference.
  std::vector<std::string> warnings;

private:
  void suit_reference(const Discretization& discretization, std::span<const double> frequencies);
};

} // namespace kerf
