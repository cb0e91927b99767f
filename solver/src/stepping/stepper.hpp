#pragma once

#include "stepping/band_stepper.hpp"
#include "stepping/schedule.hpp"
#include "stepping/volume_source.hpp"
#include "stepping/whole_cells.hpp"
#include "storage/halo.hpp"

#include <exception>
#include <functional>
#include <optional>
#include <vector>

namespace kerf {

/// What happened on this rank during a pass.
struct PassReport {
  std::vector<Peak> peaks;  ///< In the band, per step.
  double boundary_size = 0; ///< The size of solution that boundary data and point sources explain.
  double source_size = 0;   ///< How much the source can have added.
  /// Thrown by a user's function. The pass goes on, so that no other rank is left waiting.
  std::exception_ptr error{};
};

/// Holds one rank's state and takes it through time steps.
class Stepper {
public:
  Stepper(const Discretization& parts, const Share& share, Halo& halo, const Threads& threads,
          int steps_per_pass);
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  ~Stepper() = default;

  /// How many state vectors a run needs.
  [[nodiscard]] static std::size_t vector_count(const Problem& problem, const Scheme& scheme);

  [[nodiscard]] double* state() const { return vectors_[current_]; }
  [[nodiscard]] std::int64_t steps_per_pass() const { return steps_per_pass_; }
  [[nodiscard]] std::size_t bytes() const;

  /// Called when a step is complete in the band and at the probes, with its state and the mass that
  /// was supplied in it.
  using StepEnd = std::function<void(const double* state, const Column& supplied)>;

  /// Collective. Takes the steps that start at the given times, in one pass over memory.
  PassReport pass(std::span<const double> times, const StepEnd& step_end);

private:
  /// The vectors of one stage, by number.
  struct Route {
    std::size_t in, base, out;
  };
  [[nodiscard]] Route route(std::size_t level) const;
  [[nodiscard]] Column preload_source(double time, PassReport& report) const;
  void sweep_in_parallel(std::span<const Segment> segments, std::span<const Stage> stages) const;

  const Discretization& parts_;
  Halo& halo_;
  Threads threads_;
  RungeKutta method_;
  StateVectors vectors_;
  std::size_t current_ = 0;
  WholeCells whole_cells_;
  BandStepper band_;
  std::optional<VolumeSource> source_;
  std::int64_t steps_per_pass_ = 1;
  Schedule one_step_, many_steps_;
};

} // namespace kerf
