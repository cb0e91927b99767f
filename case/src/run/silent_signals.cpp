#include "run/doubts.hpp"

#include "expression/interval.hpp"
#include "file/case_tables.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// All that an expression's variables may be in a run. A plane wave's signal is given at the
/// origin.
std::vector<Interval> ranges_in_run(const Code& code, bool of_plane_wave,
                                    const Simulation& simulation) {
  const auto [lower, upper, cells, periodic] = simulation.mesh().grid();
  const double delay = of_plane_wave ? (norm(lower - Point{}) + norm(upper - lower)) /
                                           simulation.setup().slowest_speed
                                     : 0;
  const std::map<std::string, Interval> known{
      {"x", {lower.x, upper.x}},
      {"y", {lower.y, upper.y}},
      {"t", {-delay, simulation.problem().end_time + delay}}};
  std::vector<Interval> ranges;
  ranges.reserve(code.variables.size());
  for (const std::string& name : code.variables) {
    ranges.push_back(known.at(name));
  }
  return ranges;
}

} // namespace

void warn_of_silent_signals(const Case& input, const Simulation& simulation,
                            const WarningSink& warn) {
  std::map<const NamedSignal*, bool> is_heard;
  for (const auto& [key, expressions] : input.source->with_signals) {
    std::vector<Interval> ranges = ranges_in_run(
        expressions.code(), key == "incident.signal" && !input.problem.port_wave, simulation);
    extend_intervals(expressions.code(), ranges);
    for (const Instruction& instruction : expressions.code().instructions) {
      if (instruction.operation.kind == Operation::Kind::call_signal) {
        is_heard[&*instruction.operation.signal] |= ranges[instruction.result].magnitude() > 0;
      }
    }
  }
  for (const auto& [name, signal] : input.source->scope.signals()) {
    if (const auto found = is_heard.find(signal.get());
        found != is_heard.end() && !found->second && simulation.setup().steps > 0) {
      warn(fmt::format(
          "the signal '{}' is zero throughout the run, which ends at {:.6g}; its record goes "
          "from {:.6g} to {:.6g}. To move it, give it start = 0, or check its time_scale",
          name, simulation.problem().end_time, signal->samples().start_time(),
          signal->samples().end_time()));
    }
  }
}

} // namespace kerf
