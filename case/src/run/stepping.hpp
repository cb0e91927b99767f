#pragma once

#include <kerf/case/run.hpp>

namespace kerf {

/// Steps and records in batches that last a moment, and adds up the time. All is collective.
class Pace {
public:
  Pace(Simulation& simulation, Recorder& recorder, Timings& seconds)
      : simulation_(simulation), recorder_(recorder), seconds_(seconds) {}

  void record();
  void step_briefly(std::int64_t most_steps);
  /// Gives the callbacks their turn between batches. Throws Interrupted if one says to stop.
  void step_to_end(const RunOptions& options);

private:
  Simulation& simulation_;
  Recorder& recorder_;
  Timings& seconds_;
  double seconds_per_step_ = 1; ///< So that the first batch is one step, which is timed.
};

} // namespace kerf
