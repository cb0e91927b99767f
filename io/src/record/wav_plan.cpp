#include <kerf/solver/recorder.hpp>

#include <fmt/format.h>

namespace kerf {

void WavPlan::check(const Problem& problem) const {
  constexpr double most_samples = 1e8;
  if (problem.probes.empty()) {
    throw InputError("WAV files are made of probes, and there are none");
  }
  if (rate < 1 || rate > max_rate) {
    throw InputError(fmt::format("the rate of a WAV file is from 1 to {}, not {}", max_rate, rate));
  }
  if (bits != 16 && bits != 24 && bits != 32) {
    throw InputError(fmt::format("a WAV file has 16, 24 or 32 bits, not {}", bits));
  }
  if (unknown >= component_names(problem.equation).size()) {
    throw InputError(fmt::format("the equation has no unknown {} for the WAV files", unknown));
  }
  const double samples = problem.end_time * rate;
  if (problem.end_time > 0 && (samples < 1 || samples > most_samples)) {
    throw InputError(fmt::format("a run to the time {} gives {:.3g} samples at the rate {}, and a "
                                 "WAV file takes from 1 to {:g}; choose another rate",
                                 problem.end_time, samples, rate, most_samples));
  }
}

} // namespace kerf
