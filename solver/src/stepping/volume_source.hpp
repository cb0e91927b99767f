#pragma once

#include "numerics/runge_kutta.hpp"
#include "numerics/threads.hpp"
#include "operator/discretization.hpp"
#include "space/fields.hpp"
#include "space/sampler.hpp"
#include "state/layout.hpp"

#include <span>
#include <unordered_map>

namespace kerf {

/// The source f. It enters through the stages' base vectors, so the kernels know nothing of it.
class VolumeSource {
public:
  VolumeSource(const Discretization& discretization, const Layout& layout, const RungeKutta& method,
               const Threads& threads);

  struct Effect {
    Column supply;      ///< ∫f, as the step sees it.
    double largest = 0; ///< Of its coefficients.
    double square = 0;  ///< ∫|f|², the largest of the stages.
  };

  /// Sets each stage's base to u + factor·Δt·f, for the step that starts at `time`.
  [[nodiscard]] Effect preload(double time, const double* state,
                               std::span<double* const> bases) const;

private:
  [[nodiscard]] Effect preload(const Stretch& stretch, double time, const double* state,
                               std::span<double* const> bases) const;

  const Discretization& discretization_;
  const Layout& layout_;
  const RungeKutta& method_;
  Threads threads_;
  NamedField source_;
  Sampler sampler_;
  std::unordered_map<CellId, CellSamples> piece_samples_;
};

} // namespace kerf
