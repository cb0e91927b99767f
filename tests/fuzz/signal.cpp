#include "target.hpp"

#include <kerf/geometry/error.hpp>
#include <signal/formats.hpp>

#include <cmath>

/// The content chooses the reader, so the targets differ in their seeds only.
void kerf::fuzz::run(std::string_view bytes) {
  for (const SignalOptions& options : {SignalOptions{}, {.channel = 2, .time_scale = 1e-3}}) {
    try {
      const SampledSignal signal = parse_signal(bytes, options);
      require(signal.duration() > 0, "a signal lasts");
      for (const double share : {0.0, 0.013, 0.5, 0.97, 1.0}) {
        const double time = std::lerp(signal.start_time(), signal.end_time(), share);
        require(std::isfinite(signal(time)), "values are finite");
        require(std::abs(signal(time)) <= signal.bound(time, time) + 1e-300, "a bound holds");
      }
    } catch (const InputError& error) {
      require(*error.what() != '\0', "a refusal names its cause");
    }
  }
}
