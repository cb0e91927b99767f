#pragma once

#include <kerf/solver/simulation.hpp>

#include <functional>
#include <memory>

namespace kerf::test {

using Ranks = std::shared_ptr<const Communicator>;

/// Runs the work on several ranks, each a thread of this process. Returns what each threw, or "".
/// A rank that is left waiting for the others gives up with "left waiting".
std::vector<std::string> on_ranks(int count, const std::function<void(const Ranks&)>& work);

/// Some steps give the same on three ranks with threads and passes, also from a checkpoint.
void check_ranks_and_restart(const Mesh& mesh, const Problem& problem, int degree, int steps);

} // namespace kerf::test
