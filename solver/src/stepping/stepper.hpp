#pragma once

#include "state/state_vectors.hpp"
#include "stepping/stage_operator.hpp"

#include <functional>

namespace kerf {

/// Holds one rank's state and takes it through the stages of a Runge-Kutta method.
class Stepper {
public:
  Stepper(const Share& share, Halo& halo, const Threads& threads, int steps_per_pass);
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  ~Stepper() = default;

  /// How many state vectors a run needs, with or without a base for each stage.
  [[nodiscard]] static std::size_t vector_count(const Scheme& scheme, bool own_bases);

  [[nodiscard]] double* state() const { return vectors_[current_]; }
  [[nodiscard]] std::int64_t steps_per_pass() const { return operator_.steps_per_pass(); }
  [[nodiscard]] std::size_t bytes() const { return vectors_.bytes() + operator_.bytes(); }
  [[nodiscard]] StageOperator& stage_operator() { return operator_; }

  /// Prepares the steps from the first of these times to the last. The state is untouched, so if a
  /// user's function throws, nothing is lost.
  DataSizes load(std::span<const double> times);

  /// Called when a step is complete in the band and at the probes, with its state, the mass that
  /// was supplied in it and the band's peak.
  using StepEnd = std::function<void(const double* state, const Column& supplied, Peak peak)>;
  /// Collective. Takes the steps that were loaded, in one pass over memory.
  void pass(std::size_t steps, const StepEnd& step_end);

private:
  /// The vectors of one stage, by number.
  struct Route {
    std::size_t in, base, out;
  };
  [[nodiscard]] Route route(std::size_t level) const;

  RungeKutta method_;
  double dt_;
  StageOperator operator_;
  bool own_bases_;
  StateVectors vectors_;
  std::size_t current_ = 0;
};

} // namespace kerf
