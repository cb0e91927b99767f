#pragma once

#include "operator/share.hpp"
#include "stepping/inputs.hpp"
#include "stepping/source_form.hpp"

#include <memory>
#include <span>
#include <vector>

namespace kerf {

/// The source f. It is added to a stage's output as soon as that is computed, or it is in the
/// stage's base already, so the operator and the schedule know nothing of it.
class VolumeSource {
public:
  VolumeSource(const Share& share, const RungeKutta& method, const Threads& threads);

  [[nodiscard]] const SourceForm& form() const { return *form_; }

  /// Calls the user's functions for the steps from the first of these times to the last, and adds
  /// to the sizes.
  void load(std::span<const double> times, const StepVectors& vectors, DataSizes& sizes);
  /// ∫f, as a level's step sees it.
  [[nodiscard]] const Column& supply(std::size_t level) const { return supplies_[level / stages_]; }

  /// Runs the kernels, and adds the source to each stroke before another can read it.
  void run_with_kernels(const Sweep& sweep) const;
  /// Completes the cells that no stroke covers, which have just been through this level.
  void add_beside_stencil(const Stage& stage, std::size_t level) const;

private:
  const Share& share_;
  Threads threads_;
  std::size_t stages_;
  std::unique_ptr<SourceForm> form_;
  std::vector<SlotRange> beside_stencil_; ///< In order.
  std::vector<Column> supplies_;          ///< By step.
};

} // namespace kerf
