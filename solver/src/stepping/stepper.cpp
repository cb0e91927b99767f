#include "stepping/stepper.hpp"

#include <algorithm>

namespace kerf {

std::size_t Stepper::vector_count(const Scheme& scheme, bool own_bases) {
  const std::size_t stages = RungeKutta::for_degree(scheme.degree).stages();
  return 1 + (own_bases ? stages : std::min<std::size_t>(stages, 2));
}

Stepper::Stepper(const Share& share, Halo& halo, const Threads& threads, int steps_per_pass)
    : method_(RungeKutta::for_degree(share.discretization.scheme.degree)),
      dt_(share.discretization.time.dt), operator_(share, halo, method_, threads, steps_per_pass),
      own_bases_(operator_.needs_bases()),
      vectors_(vector_count(share.discretization.scheme, own_bases_), share.state_size) {}

Stepper::Route Stepper::route(std::size_t level) const {
  const std::size_t stages = method_.stages();
  if (stages == 1) {
    const std::size_t in = (current_ + level) % 2;
    return {in, own_bases_ ? 1 - in : in, 1 - in};
  }
  // The stages alternate between vectors 1 and 2, and the last one updates the state in place.
  const std::size_t k = level % stages;
  return {k == 0 ? 0 : 2 - k % 2, own_bases_ ? 1 + k : 0, k + 1 == stages ? 0 : 1 + k % 2};
}

DataSizes Stepper::load(std::span<const double> times) {
  std::vector<double*> bases(method_.stages());
  for (std::size_t level = 0; level < bases.size(); ++level) {
    bases[level] = vectors_[route(level).base];
  }
  return operator_.load(times, state(), bases);
}

void Stepper::pass(std::size_t steps, const StepEnd& step_end) {
  std::vector<Stage> stages(steps * method_.stages());
  for (std::size_t level = 0; level < stages.size(); ++level) {
    const auto [in, base, out] = route(level);
    const double factor = method_.factors(static_cast<Eigen::Index>(level) % method_.stages());
    stages[level] = {vectors_[in], vectors_[base], vectors_[out], factor * dt_};
  }
  for (std::size_t level = 0; level < stages.size(); ++level) {
    const Peak peak = operator_.apply(stages, level, vectors_[route(level).in]);
    if ((level + 1) % method_.stages() == 0) {
      step_end(stages[level].out, dt_ * operator_.supply(level), peak);
    }
  }
  current_ = route(stages.size() - 1).out;
}

} // namespace kerf
