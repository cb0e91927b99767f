#pragma once

#include "numerics/linear_algebra.hpp"
#include "stepping/patches.hpp"

#include <cstdint>
#include <limits>
#include <span>

namespace kerf {

/// What a source does in one step.
struct SourceEffect {
  Column supply;      ///< ∫f, as the step sees it.
  double largest = 0; ///< A bound on its coefficients.
  double norm = 0;    ///< A bound on the root of ∫|f|², for every stage.
};

/// The state before a step, and the bases of the step's stages.
struct StepVectors {
  const double* state = nullptr;
  std::span<double* const> bases;
};

/// One way to hold the source for the steps of a pass.
class SourceForm {
public:
  SourceForm() = default;
  SourceForm(const SourceForm&) = delete;
  SourceForm& operator=(const SourceForm&) = delete;
  virtual ~SourceForm() = default;

  /// Whether it goes into the stages' bases, which then must be vectors of their own.
  [[nodiscard]] virtual bool needs_bases() const { return false; }
  /// In a pass; the same on every rank.
  [[nodiscard]] virtual std::int64_t most_steps() const {
    return std::numeric_limits<std::int64_t>::max();
  }
  [[nodiscard]] virtual std::size_t bytes() const = 0;

  /// Calls the user's functions for a pass's step, which starts at `time`. Steps come in order.
  virtual SourceEffect load(std::size_t step, double time, const StepVectors& vectors) = 0;

  /// The source at a level: each patch times the weight of its term.
  struct Sum {
    const Patches& patches;
    std::span<const double> weights;
  };
  [[nodiscard]] virtual Sum at(std::size_t level) const = 0;
};

} // namespace kerf
