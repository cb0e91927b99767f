#pragma once

#include "state/halo.hpp"
#include "stepping/band_stepper.hpp"
#include "stepping/inputs.hpp"
#include "stepping/layer_stepper.hpp"
#include "stepping/rim_stepper.hpp"
#include "stepping/schedule.hpp"
#include "stepping/volume_source.hpp"

#include <optional>

namespace kerf {

/// The whole right-hand side on one rank, fused with the updates of the stages, or levels, of a
/// pass.
class StageOperator {
public:
  StageOperator(const Share& share, Halo& halo, const RungeKutta& method, const Threads& threads,
                int steps_per_pass);

  /// The most steps that a pass may have.
  [[nodiscard]] std::int64_t steps_per_pass() const { return steps_per_pass_; }
  /// Whether a source makes each stage's base differ from the state.
  [[nodiscard]] bool needs_bases() const { return source_ && source_->form().needs_bases(); }
  /// Whether this rank calls a user's function while stepping.
  [[nodiscard]] bool has_data() const { return source_ || inputs_.has_fields(); }
  [[nodiscard]] std::size_t bytes() const;

  /// Calls the user's functions for the steps from the first of these times to the last. A
  /// source may go into the bases of the stages.
  DataSizes load(std::span<const double> times, const double* state,
                 std::span<double* const> bases);
  /// Collective. Completes a level wherever it is watched; the last one, everywhere. `in` is that
  /// of its stage. Returns the peak in the band.
  Peak apply(std::span<const Stage> stages, std::size_t level, double* in);
  /// The rate at which mass was supplied in the level that was applied last.
  [[nodiscard]] Column supply(std::size_t level) const;

  /// Collective. See BandStepper. The state must hold its ghosts.
  Column settle(double* state, double time, const Communicator& ranks);
  double slowed_energy(double* state, double time, const Communicator& ranks);

private:
  [[nodiscard]] Column inputs_at(double time, const Communicator& ranks) const;
  void sweep(std::span<const Stroke> strokes, std::span<const Stage> stages) const;
  void sweep_with_threads(std::span<const Stroke> strokes, std::span<const Stage> stages) const;

  const Share& share_;
  Halo& halo_;
  Threads threads_;
  std::size_t stages_;
  Inputs inputs_;
  BandStepper band_;
  RimStepper rim_;
  LayerStepper layers_;
  std::optional<VolumeSource> source_;
  std::int64_t steps_per_pass_ = 1;
  Schedule one_step_, many_steps_;
};

} // namespace kerf
