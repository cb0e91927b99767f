#pragma once

#include <kerf/solver/run_directory.hpp>
#include <kerf/solver/simulation.hpp>

namespace kerf {

/// A table and a plot for each kind of answer that was asked for.
void write_answers(const RunDirectory& directory, const Problem& problem, const Answers& answers,
                   const std::vector<std::string>& probe_names);

} // namespace kerf
