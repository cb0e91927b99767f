#pragma once

#include <kerf/case/case.hpp>

// Warnings of what would give a wrong answer without an error.

namespace kerf {

inline void tell(const WarningSink& warn, const std::string& message) {
  if (warn) {
    warn(message);
  }
}

void warn_of_unseen_shapes(const Mesh& mesh, const std::vector<Shape>& shapes,
                           const WarningSink& warn);
void warn_of_covered_walls(const Problem& problem, const Mesh& mesh,
                           const std::vector<Shape>& shapes, const WarningSink& warn);
void warn_of_silent_signals(const Case& input, const Simulation& simulation,
                            const WarningSink& warn);
/// All that need no shapes.
void warn_of_doubts(const Case& input, const Simulation& simulation, const WarningSink& warn);

} // namespace kerf
